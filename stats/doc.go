// Package stats measures a simulation: moments that merge, a histogram for
// percentiles, Student intervals over replications, and the length of a warm-up.
package stats

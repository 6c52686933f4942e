// Package experiments answers questions about a model: it simulates
// replications and sweeps, solves and validates formulas, searches for the best
// setting and replays traces.
//
// The same model and seed give the same results with any number of workers.
package experiments

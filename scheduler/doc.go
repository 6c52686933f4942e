// Package scheduler decides who runs next and for how long.
//
// Each built-in policy is the file of its name. The files that begin with
// "engine", "queue" and "turns" hold what several policies share.
//
// A policy of your own is a type that satisfies [Policy]. Name it in the
// options of the experiments package, and model files can use it like any other.
package scheduler

// Package dist has named random streams, and the distributions of the model
// file, one to a file.
//
// The types do not check their parameters; the model package does that for
// files. A distribution of your own is any type that satisfies [Distribution].
package dist

// Package model reads and checks model files.
//
// A [Spec] is a model as written, perhaps with a sweep. Its [Spec.Points] are
// the checked [Model] values that it stands for.
package model

// Package fault marks the errors that the user's input caused.
package fault

import (
	"errors"
	"fmt"
)

// ErrInput matches, by errors.Is, every error made by [Input].
var ErrInput = errors.New("bad input")

type inputError struct{ error }

func (inputError) Is(target error) bool { return target == ErrInput }
func (e inputError) Unwrap() error      { return e.error }

// Input returns an error that says where, what and how to mend it, on one line.
func Input(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

package dist

import (
	"fmt"
	"math"
)

// A Distribution describes a random variable that is never negative. It keeps
// no state: several goroutines use one value at once, each with its own stream.
type Distribution interface {
	// Sample draws one value, using no randomness but the stream's.
	Sample(s *Stream) float64
	// Moment returns E[Xⁿ] for n ≥ 1, or +Inf where that diverges.
	Moment(n int) float64
	// CDF returns P(X ≤ x).
	CDF(x float64) float64
}

// A filler draws a block faster than Sample does, and draws the same values.
type filler interface {
	fill(s *Stream, dst []float64)
}

// Fill draws len(dst) values, the same ones that calls of Sample would give.
// It panics if d draws a value that is negative, NaN or infinite.
func Fill(d Distribution, s *Stream, dst []float64) {
	if f, ok := d.(filler); ok {
		f.fill(s, dst)
		return
	}
	for i := range dst {
		x := d.Sample(s)
		if !(x >= 0 && x <= math.MaxFloat64) {
			panic(fmt.Errorf("dist: a distribution drew %v; draws must be finite and not negative", x))
		}
		dst[i] = x
	}
}

// SCV returns the variance of d over its squared mean, and 0 if the mean is 0.
func SCV(d Distribution) float64 {
	mean := d.Moment(1)
	if mean == 0 {
		return 0
	}
	return max(0, d.Moment(2)/mean/mean-1)
}

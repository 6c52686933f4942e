package stats

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// StdErr returns the standard error of the mean of independent values, or NaN
// with fewer than two.
func (m *Moments) StdErr() float64 { return m.SD() / math.Sqrt(float64(m.count)) }

// HalfWidth returns half the width of Student's interval for the mean of
// independent values, at a confidence such as 0.95. It is NaN with fewer than two.
func (m *Moments) HalfWidth(confidence float64) float64 {
	if m.count < 2 {
		return math.NaN()
	}
	t := distuv.StudentsT{Sigma: 1, Nu: float64(m.count - 1)}
	return t.Quantile((1+confidence)/2) * m.StdErr()
}

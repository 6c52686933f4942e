package dist

import "slices"

// NewEmpirical returns the distribution that draws from measured values, each
// as likely as any other.
func NewEmpirical(values []float64) Discrete {
	return NewDiscrete(values, slices.Repeat([]float64{1}, len(values)))
}

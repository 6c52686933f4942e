package dist

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
)

// Gamma is the gamma distribution with shape 1/SCV.
type Gamma struct{ Mean, SCV float64 }

// Sample implements [Distribution], by Marsaglia and Tsang, "A Simple Method
// for Generating Gamma Variables". gonum's sampler allocates for every draw.
func (d Gamma) Sample(s *Stream) float64 {
	shape, scale := 1/d.SCV, d.Mean*d.SCV
	if shape < 1 {
		scale *= math.Exp(-s.exponential() / shape)
		shape++
	}
	a := shape - 1.0/3
	c := 1 / math.Sqrt(9*a)
	for {
		x := s.normal()
		v := 1 + c*x
		if v <= 0 {
			continue
		}
		v = v * v * v
		u := s.Float64()
		if u < 1-0.0331*x*x*x*x || math.Log(u) < x*x/2+a*(1-v+math.Log(v)) {
			return scale * a * v
		}
	}
}

func (s *Stream) normal() float64 { return rand.New(s).NormFloat64() }

// Moment implements [Distribution].
func (d Gamma) Moment(n int) float64 {
	m := 1.0
	for i := range n {
		m *= d.Mean * (1 + float64(i)*d.SCV)
	}
	return m
}

// CDF implements [Distribution].
func (d Gamma) CDF(x float64) float64 {
	switch {
	case x <= 0:
		return 0
	case math.IsInf(x, 1):
		return 1
	}
	return mathext.GammaIncReg(1/d.SCV, x/(d.Mean*d.SCV))
}

func (d Gamma) scale(by float64) Distribution { return Gamma{d.Mean * by, d.SCV} }

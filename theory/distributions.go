package theory

import (
	"math"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/internal/numeric"
)

// plain returns the simplest type that d can be written as.
func plain(d dist.Distribution) dist.Distribution {
	switch d := d.(type) {
	case dist.Gamma:
		if k := math.Round(1 / d.SCV); same(k, 1/d.SCV) {
			return plain(dist.Erlang{K: int(k), Mean: d.Mean})
		}
	case dist.Erlang:
		if d.K == 1 {
			return dist.Exponential{Mean: d.Mean}
		}
	case dist.Weibull:
		if d.Shape == 1 {
			return dist.Exponential{Mean: d.Mean}
		}
	case dist.HyperExp:
		if means, _ := d.Phases(); len(means) == 1 {
			return dist.Exponential{Mean: means[0]}
		}
	case dist.Discrete:
		if values, _ := d.Atoms(); len(values) == 1 {
			return dist.Constant{Value: values[0]}
		}
	case dist.Geometric:
		if d.Max == 1 {
			return dist.Constant{Value: 1}
		}
	}
	return d
}

// atoms returns the values of a distribution that has finitely many, or nil.
func atoms(d dist.Distribution) (values, shares []float64) {
	switch d := d.(type) {
	case dist.Constant:
		return []float64{d.Value}, []float64{1}
	case dist.Discrete:
		return d.Atoms()
	}
	return nil, nil
}

// branches returns the means of a mixture of exponentials, or nil.
func branches(d dist.Distribution) (means, shares []float64) {
	switch d := d.(type) {
	case dist.Exponential:
		return []float64{d.Mean}, []float64{1}
	case dist.HyperExp:
		return d.Phases()
	}
	return nil, nil
}

// continuous reports whether d is known to have a density.
func continuous(d dist.Distribution) bool {
	switch d.(type) {
	case dist.Exponential, dist.HyperExp, dist.Erlang, dist.Gamma, dist.LogNormal, dist.Weibull, dist.Pareto, dist.Uniform:
		return true
	}
	return false
}

func variance(d dist.Distribution) float64 {
	if _, fixed := d.(dist.Constant); fixed {
		return 0
	}
	mean := d.Moment(1)
	return max(0, d.Moment(2)-mean*mean)
}

// cdf is d's distribution function, paid for from the budget.
func (s *system) cdf(d dist.Distribution, x float64) float64 {
	if !s.spend(120) {
		return unknown
	}
	return d.CDF(x)
}

// A laplace holds a Laplace transform at one point a.
type laplace struct {
	value  float64 // E[exp(−aX)]
	rest   float64 // 1 − value, without cancellation
	moment float64 // E[X exp(−aX)]
}

func (l *laplace) add(share float64, part laplace) {
	*l = laplace{l.value + share*part.value, l.rest + share*part.rest, l.moment + share*part.moment}
}

func (s *system) laplace(d dist.Distribution, a float64) laplace {
	var sum laplace
	values, shares := atoms(d)
	for i, x := range values {
		sum.add(shares[i], laplace{math.Exp(-a * x), -math.Expm1(-a * x), x * math.Exp(-a*x)})
	}
	means, shares := branches(d)
	for i, mean := range means {
		sum.add(shares[i], gammaLaplace(mean, 1, a))
	}
	switch d := d.(type) {
	case dist.Erlang:
		return gammaLaplace(d.Mean, float64(d.K), a)
	case dist.Gamma:
		return gammaLaplace(d.Mean, 1/d.SCV, a)
	}
	switch {
	case values != nil || means != nil:
		s.spend(60 * float64(len(values)+len(means)))
		return sum
	case a == 0:
		return laplace{1, 0, d.Moment(1)}
	case a < 0: // the tail decides, and a distribution function has too few digits there
		return laplace{unknown, unknown, unknown}
	}
	return s.integratedLaplace(d, a)
}

func gammaLaplace(mean, shape, a float64) laplace {
	x := a * mean / shape
	if x <= -1 {
		return laplace{math.Inf(1), math.Inf(-1), math.Inf(1)}
	}
	exponent := -shape * math.Log1p(x)
	return laplace{math.Exp(exponent), -math.Expm1(exponent), mean * math.Exp(exponent) / (1 + x)}
}

// integratedLaplace integrates by parts over u = ax, in panels that double.
func (s *system) integratedLaplace(d dist.Distribution, a float64) laplace {
	const end = 700 // exp(−u) is 0 from here on
	scale := min(1, a*d.Moment(1))
	integral := func(f func(u, below float64) float64, size float64) float64 {
		sum := 0.0
		for from, to := 0.0, max(scale, 1e-100)/16; from < end; from, to = to, 2*to {
			sum += numeric.Integrate(func(u float64) float64 { return f(u, s.cdf(d, u/a)) * math.Exp(-u) },
				from, to, 1e-14*max(size, math.Abs(sum))+1e-15*to*math.Exp(-from)*min(1, size*1e9))
		}
		return sum
	}
	rest := integral(func(_, below float64) float64 { return 1 - below }, scale)
	if rest < 0.99 {
		return laplace{1 - rest, rest, integral(func(u, below float64) float64 { return (1 - u) * (1 - below) }, scale) / a}
	}
	size := max(math.Exp(-a*d.Moment(1)), 1e-300) // Jensen's bound on the value
	size = max(size, d.CDF(1/a)/math.E, d.CDF(8/a)*math.Exp(-8), d.CDF(32/a)*math.Exp(-32))
	return laplace{
		integral(func(_, below float64) float64 { return below }, size), rest,
		integral(func(u, below float64) float64 { return (u - 1) * below }, size) / a,
	}
}

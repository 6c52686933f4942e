package dist

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each has its mean and scv from a textbook's formula, and a finite fourth moment.
var family = map[string]struct {
	Distribution
	mean, scv float64
}{
	"constant":          {Constant{1.5}, 1.5, 0},
	"exponential":       {Exponential{2}, 2, 1},
	"erlang":            {Erlang{2, 4}, 4, 0.5},
	"erlang, 50 phases": {Erlang{50, 3}, 3, 0.02},
	"hyperexp":          {BalancedHyperExp(1.2, 2), 1.2, 2},
	"hyperexp, 3":       {NewHyperExp([]float64{1, 2, 5}, []float64{2, 1, 1}), 2.25, 15.5/(2.25*2.25) - 1},
	"gamma, narrow":     {Gamma{2, 0.3}, 2, 0.3},
	"gamma, wide":       {Gamma{2, 4}, 2, 4},
	"lognormal":         {LogNormal{3, 0.5}, 3, 0.5},
	"weibull":           {Weibull{2, 2}, 2, 4/math.Pi - 1},
	"weibull, wide":     {Weibull{2, 0.5}, 2, 5},
	"pareto":            {Pareto{9, 2, 0}, 2.25, 1.0 / 63},
	"pareto, bounded":   {Pareto{1, 1, 10}, math.Ln10 / 0.9, 8.1/(math.Ln10*math.Ln10) - 1},
	"uniform":           {Uniform{1, 3}, 2, 1.0 / 12},
	"geometric":         {Geometric{4, 0}, 4, 0.75},
	"geometric, capped": {Geometric{2, 3}, 1.75, 3.75/(1.75*1.75) - 1},
	"geometric, 1":      {Geometric{1, 0}, 1, 0},
	"discrete":          {NewDiscrete([]float64{5, 0, 1, 9, 1}, []float64{1, 1, 1, 0, 1}), 1.75, 6.75/(1.75*1.75) - 1},
	"empirical":         {NewEmpirical([]float64{1, 1, 4}), 2, 0.5},
}

func draw(d Distribution, purpose string, n int) []float64 {
	xs := make([]float64, n)
	Fill(d, NewStream(StreamName{Seed: 1, Purpose: purpose}), xs)
	return xs
}

func TestDrawsMatchMomentsAndCDF(t *testing.T) {
	const n = 100_000
	for name, d := range family {
		t.Run(name, func(t *testing.T) {
			assert.InEpsilon(t, d.mean, d.Moment(1), 1e-12)
			assert.InDelta(t, d.scv, SCV(d), 1e-12)
			xs := draw(d.Distribution, name, n)
			for power := 1; power <= 3; power++ {
				sum := 0.0
				for _, x := range xs {
					sum += math.Pow(x, float64(power))
				}
				want := d.Moment(power)
				stderr := math.Sqrt(max(0, d.Moment(2*power)-want*want) / n)
				assert.InDelta(t, want, sum/n, 4.5*stderr+1e-9, "moment %d", power)
			}
			// By the Dvoretzky–Kiefer–Wolfowitz bound, a true CDF is this far off once in 10⁵.
			bound := math.Sqrt(math.Log(2e5) / (2 * n))
			slices.Sort(xs)
			for i := 0; i < n; i += 97 {
				upTo, _ := slices.BinarySearch(xs, math.Nextafter(xs[i], math.Inf(1)))
				require.InDelta(t, float64(upTo)/n, d.CDF(xs[i]), bound, "at %v", xs[i])
			}
			assert.Zero(t, d.CDF(-1))
			assert.InDelta(t, 1, d.CDF(math.Inf(1)), 1e-15)
		})
	}
}

func TestFillDrawsWhatSampleDoesAndAllocatesNothing(t *testing.T) {
	for name, d := range family {
		s := NewStream(StreamName{Seed: 1, Purpose: name})
		block := draw(d.Distribution, name, 2000)
		for _, x := range block {
			require.Equal(t, math.Float64bits(x), math.Float64bits(d.Sample(s)), name)
		}
		assert.Zero(t, testing.AllocsPerRun(3, func() { Fill(d.Distribution, s, block) }), name)
	}
}

func TestScaleMultipliesEveryDraw(t *testing.T) {
	for name, d := range family {
		scaled := Scale(d.Distribution, 1000)
		assert.InEpsilon(t, 1e6*d.Moment(2), scaled.Moment(2), 1e-12, name)
		plain := draw(d.Distribution, name, 100)
		for i, x := range draw(scaled, name, 100) {
			require.InDelta(t, 1000*plain[i], x, 1e-9, name)
			require.InDelta(t, d.CDF(plain[i]), scaled.CDF(x), 1e-9, name)
		}
	}
	assert.Equal(t, Constant{110}, Scale(Constant{1.1}, 100))
}

func TestHeavyTailsHaveInfiniteMoments(t *testing.T) {
	assert.InEpsilon(t, 3, Pareto{1.5, 1, 0}.Moment(1), 1e-12)
	assert.True(t, math.IsInf(Pareto{1.5, 1, 0}.Moment(2), 1))
	assert.True(t, math.IsInf(Pareto{2, 1, 0}.Moment(2), 1))
}

type broken struct{ Constant }

func TestFillRefusesADrawThatIsNoTime(t *testing.T) {
	for _, x := range []float64{-1, math.NaN(), math.Inf(1)} {
		assert.Panics(t, func() { draw(broken{Constant{x}}, "", 1) })
	}
}

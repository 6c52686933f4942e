package theory_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/results"
	"github.com/quanta-sim/quanta/theory"
)

func TestTheWaitOfEachCycle(t *testing.T) {
	s := solve(t, `classes: [{name: a, arrival: {rate: 1}, cycles: [{service: 0.2}, {service: 0.4}]}]`)
	// By hand: w₁ = 0.1 + 0.2w₁ + 0.4w₂, and w₂ = 0.08 + 0.4w₁ + 0.2(w₁ + 0.2).
	assert.InEpsilon(t, 0.148/0.56, s.at("a", theory.CycleWait, 1), 1e-13)
	assert.InEpsilon(t, 0.12+0.6*0.148/0.56, s.at("a", theory.CycleWait, 2), 1e-13)
}

// Takács: with Bernoulli feedback a job's mean sojourn has a closed form.
func TestEndlessFeedback(t *testing.T) {
	for _, p := range []float64{0.1, 0.9, 0.99} {
		for _, load := range []float64{0.2, 0.99} {
			s := solve(t, fmt.Sprintf(`{load: %v, classes: [{arrival: {rate: 1}, cycles: [{service: 1, continue: %v}]}]}`, load, p))
			lambda := load * (1 - p)
			assert.InEpsilon(t, (lambda+2*(1-lambda))/(2*(1-p-lambda)), s.all("sojourn"), 1e-10, "%v %v", p, load)
		}
	}
}

func TestCountsAndCyclesAreTheSame(t *testing.T) {
	want := solve(t, `{measure: {by_k: 5}, classes: [{arrival: {rate: 0.2}, cycles: [{service: 1, continue: 0.6666666666666667}]}]}`)
	for _, count := range []string{"{dist: geometric, mean: 3}", "{dist: geometric, mean: 3, max: 500}", "{dist: own_count}"} {
		requireSame(t, want, solve(t, `{measure: {by_k: 5}, classes: [{arrival: {rate: 0.2}, service: 1, cycle_count: `+count+`}]}`), 1e-12)
	}
}

func TestRoundRobinWithConstantSizes(t *testing.T) {
	want := solve(t, `classes: [{arrival: {rate: 0.5}, service: 0.1, cycle_count: 11}]`, "station.overhead=0.01", "measure.by_k=12")
	requireSame(t, want, solve(t, `classes: [{arrival: {rate: 0.5}, service: 1.1}]`, "measure.by_k=12",
		"station={policy: round_robin, quantum: 0.1, overhead: 0.01}"), 1e-12)
}

// In an overloaded queue the later cycles are served less often than the first.
// Here a share θ gets through each: 2θ·1 + 2θ²·0.2 = 1 − 0.2.
func TestAnOverloadedPriorityWithCycles(t *testing.T) {
	s := solve(t, `{station: {policy: priority}, classes: [{name: a, arrival: {rate: 0.4}, service: 0.5},
	  {name: b, priority: 1, arrival: {rate: 2}, cycles: [{service: 1}, {service: 0.2}]}, {name: c, priority: 2, arrival: {rate: 1}, service: 50}]}`)
	theta := (math.Sqrt(4+4*0.4*0.8) - 2) / 0.8
	assert.InEpsilon(t, (0.4*0.25+2*theta+2*theta*theta*0.04)/2/0.8, s.at("a", "wait", 0), 1e-13)
	for _, class := range []string{"b", "c", results.All} {
		f, _ := s.Figure(class, "wait", 0)
		assert.Equal(t, results.Unstable, f.TheoryKind)
	}
}

func TestALoadOfExactlyOneIsUnstable(t *testing.T) {
	for count, kind := range map[int]results.TheoryKind{15: results.Exact, 16: results.Unstable} {
		f, _ := solve(t, fmt.Sprintf(`classes: [{name: a, arrival: {rate: 0.625}, service: 0.1, cycle_count: %d}]`, count)).Figure("a", "sojourn", 0)
		assert.Equal(t, kind, f.TheoryKind)
	}
}

// theorem4 is equations 14 to 16 as they stand.
func theorem4(mu float64, rates []float64) []float64 {
	n, rho, variance := len(rates), 0.0, 0.0
	loads, joint, variances := make([]float64, n+1), make([]float64, n+1), make([]float64, n)
	for i := n - 1; i >= 0; i-- {
		loads[i] = loads[i+1] + rates[i]/mu
		rho += loads[i]
	}
	for r := range n {
		total := 0.0
		for _, x := range joint {
			total += x
		}
		variance += (1-2*rho*float64(r))/(mu*mu*(1-rho)*(1-rho)) + 2*total/mu
		variances[r] = variance
		for i := range n {
			joint[i] = 2*loads[i]/(mu*(1-rho)*(1-rho)) + float64(r)*rates[i]/(mu*mu*(1-rho)) + rates[i]/mu*total + joint[i+1]
		}
	}
	return variances
}

func TestResponseVariancesFollowTheorem4(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 30 {
		rates, work := make([]float64, 1+random.IntN(100)), 0.0
		for i := range rates {
			rates[i] = []float64{random.Float64(), math.Pow(0.9, float64(i)), float64((i + 1) % 7 / 6)}[trial%3] + 1e-30
			work += rates[i] * float64(i+1)
		}
		mu := work / (0.05 + 0.94*random.Float64())
		_, variances := theory.ResponseMoments(mu, rates)
		require.InEpsilonSlice(t, theorem4(mu, rates), variances, 1e-10)
	}
}

// With two quanta the transform is (1 − ρ) / ((1 + s/μ)² − ρ): two exponentials in a row.
func TestResponsePercentiles(t *testing.T) {
	s := solve(t, `classes: [{arrival: {rate: 0.32}, service: {mean: 1}, cycle_count: 2}]`)
	for metric, beyond := range map[string]float64{"sojourn_p50": 0.5, "sojourn_p95": 0.05, "sojourn_p99": 0.01} {
		x := s.all(metric)
		assert.InDelta(t, beyond, (1.8*math.Exp(-0.2*x)-0.2*math.Exp(-1.8*x))/1.6, 1e-10, metric)
	}
}

func TestResponseTimesAreACyclicQueue(t *testing.T) {
	const text = `{measure: {by_k: 9}, load: 0.9, classes: [{arrival: {rate: 1}, service: {mean: 1}, cycle_count: {dist: geometric, mean: 5, max: 20}},
	  {arrival: {rate: 2}, service: {mean: 1}, cycle_count: {dist: discrete, values: [2, 9]}}, {arrival: {rate: 1}, service: {mean: 1}}]}`
	requireSame(t, solve(t, text), solve(t, text, "classes.*.service={dist: own_exponential}"), 1e-11)
}

func tenClassesOf150Cycles(priorities int) string {
	var classes []string
	for i := range 10 {
		classes = append(classes, fmt.Sprintf("{priority: %d, arrival: {rate: 1}, service: %d, cycle_count: 150}", i%priorities, i+1))
	}
	return "{station: {policy: priority}, load: 0.99, classes: [" + strings.Join(classes, ", ") + "]}"
}

func TestTenClassesOf150CyclesAreQuick(t *testing.T) {
	for _, priorities := range []int{1, 10} {
		solution, err := theory.Solve(t.Context(), modelOf(t, tenClassesOf150Cycles(priorities)), theory.Options{Quick: true})
		require.NoError(t, err)
		assert.Positive(t, solution.Figures[0].Theory)
	}
}

func BenchmarkTenClassesOf150Cycles(b *testing.B) {
	m := modelOf(b, tenClassesOf150Cycles(1))
	for b.Loop() {
		_, err := theory.Solve(b.Context(), m, theory.Options{})
		require.NoError(b, err)
	}
}

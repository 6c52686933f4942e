package theory_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/quanta-sim/quanta/results"
	"github.com/quanta-sim/quanta/theory"
)

// birthDeath sums the states of M/M/m/K one by one, in numbers that cannot overflow.
func birthDeath(servers, places int, offered float64) (loss, wait, waitSquared float64) {
	weight, admitted, first, second := big.NewFloat(1).SetPrec(200), new(big.Float), new(big.Float), new(big.Float)
	add := func(sum *big.Float, by float64) { sum.Add(sum, new(big.Float).Mul(weight, big.NewFloat(by))) }
	m := float64(servers)
	for n := range places {
		ahead := float64(max(0, n+1-servers))
		add(admitted, 1)
		add(first, ahead/m)
		add(second, ahead*(ahead+1)/m/m)
		weight.Mul(weight, big.NewFloat(offered)).Quo(weight, big.NewFloat(min(m, float64(n+1))))
	}
	ratio := func(a, b *big.Float) float64 { x, _ := new(big.Float).Quo(a, b).Float64(); return x }
	return ratio(weight, new(big.Float).Add(weight, admitted)), ratio(first, admitted), ratio(second, admitted)
}

func TestMMmKAgainstItsStates(t *testing.T) {
	for _, size := range [][2]int{{1, 2}, {1, 37}, {3, 10}, {200, 1000}, {10_000, 10_500}} {
		for _, load := range []float64{0.9, 1 - 1e-9, 1, 1 + 1e-9, 1.2, 1000} {
			offered := load * float64(size[0])
			loss, wait, squared := birthDeath(size[0], size[1], offered)
			s := solve(t, oneClass, fmt.Sprint("station.servers=", size[0]), fmt.Sprint("station.capacity=", size[1]), fmt.Sprint("classes.a.arrival.rate=", offered))
			assert.InEpsilon(t, loss, s.all("loss"), 1e-10, "%v %v", size, load)
			assert.InEpsilon(t, wait, s.all("wait"), 1e-10, "%v %v", size, load)
			assert.InEpsilon(t, math.Sqrt(squared-wait*wait+1), s.all("sojourn_sd"), 1e-10, "%v %v", size, load)
		}
	}
}

func TestErlangFormulasAtTenThousandServers(t *testing.T) {
	loss, _, _ := birthDeath(10_000, 10_000, 9_900)
	assert.InEpsilon(t, loss, theory.ErlangB(10_000, 9_900), 1e-11)
	_, wait, _ := birthDeath(10_000, 14_000, 9_900)
	assert.InEpsilon(t, wait*100, theory.ErlangC(10_000, 9_900), 1e-11)
	assert.InEpsilon(t, wait, solve(t, oneClass, "station.servers=10000", "load=0.99").all("wait"), 1e-10)
}

func TestAHugeCapacityIsNoLimit(t *testing.T) {
	for _, servers := range []string{"station.servers=1", "station.servers=4"} {
		requireSame(t, solve(t, oneClass, servers, "load=0.8"), solve(t, oneClass, servers, "load=0.8", "station.capacity=1e9"), 1e-9)
	}
	s := solve(t, oneClass, "load=2", "station.capacity=1e9")
	assert.InEpsilon(t, 0.5, s.all("loss"), 1e-12)
	assert.InEpsilon(t, 1e9-1, s.all("in_system"), 1e-12)
}

func TestErlangLossIgnoresTheShapeOfTheSizes(t *testing.T) {
	s := solve(t, oneClass, "station={servers: 2, capacity: 2}", "classes.a.arrival.rate=1", "classes.a.service={dist: uniform, min: 1, max: 3}")
	assert.InEpsilon(t, 0.4, s.all("loss"), 1e-14) // 2 / (1 + 2 + 2)
	assert.InEpsilon(t, 2.9, s.all("sojourn_p95"), 1e-10)
	assert.Zero(t, s.all("wait"))
}

func TestMM1ByEveryRoute(t *testing.T) {
	want := solve(t, oneClass, "measure.cost_rate=1")
	assert.InEpsilon(t, 2*math.Log(100), want.all("sojourn_p99"), 1e-10)
	assert.InEpsilon(t, 0.5, want.all("cost"), 1e-14)
	for _, setting := range []string{
		"classes.a.arrival={dist: weibull, shape: 1.0000000000001, mean: 2}", // GI/M/1 by quadrature
		"classes.a.service={dist: hyperexp, means: [0.9999999, 1.0000001]}",  // M/G/1 by inversion
		"classes.a.service={dist: own_exponential}",                          // M/G/1 by moments
	} {
		requireSame(t, want, solve(t, oneClass, "measure.cost_rate=1", setting), 1e-9)
	}
}

func TestMD1Variance(t *testing.T) {
	s := solve(t, oneClass, "classes.a.service=1")
	assert.InEpsilon(t, math.Sqrt(0.25+1.0/3), s.all("sojourn_sd"), 1e-14) // W² + λ·E[S³] / 3(1 − ρ)
}

func TestGIM1SolvesItsEquation(t *testing.T) {
	for arrival, transform := range map[string]func(s float64) float64{
		"2":                                 func(s float64) float64 { return math.Exp(-2 * s) },
		"40":                                func(s float64) float64 { return math.Exp(-40 * s) },
		"{dist: own_gaps}":                  func(s float64) float64 { return 1 / (1 + s) / (1 + s) },
		"{dist: uniform, min: 1, max: 2}":   func(s float64) float64 { return (math.Exp(-s) - math.Exp(-2*s)) / s },
		"{dist: uniform, min: 20, max: 30}": func(s float64) float64 { return (math.Exp(-20*s) - math.Exp(-30*s)) / s / 10 },
		"{dist: geometric, mean: 2}":        func(s float64) float64 { return 1 / (2*math.Exp(s) - 1) },
	} {
		sigma := 0.0
		for range 2000 {
			sigma = transform(1 - sigma)
		}
		assert.InEpsilon(t, sigma/(1-sigma), solve(t, oneClass, "classes.a.arrival="+arrival).all("wait"), 1e-10, arrival)
	}
}

// The expected values are from mpmath's quadrature at 30 digits.
func TestGIM1WithLongTails(t *testing.T) {
	for arrival, want := range map[string]float64{
		"{dist: lognormal, mean: 1.25, scv: 4}": 9.4806176501382,
		"{dist: pareto, shape: 1.5, min: 0.5}":  4.68338064896862,
		"{dist: weibull, shape: 0.5, mean: 2}":  4.30991653848956,
	} {
		assert.InEpsilon(t, want, solve(t, oneClass, "classes.a.arrival="+arrival).all("sojourn"), 1e-10, arrival)
	}
}

func TestTheBestPreemptivePrioritySeesNoOther(t *testing.T) {
	s := solve(t, twoClasses, "station.policy=preemptive_priority", "classes.b.priority=1")
	assert.InEpsilon(t, 1/0.8, s.at("a", "sojourn_sd", 0), 1e-14)
	assert.InEpsilon(t, 1/(0.8*0.5), s.at("b", "sojourn", 0), 1e-14)
	assert.InEpsilon(t, 2, s.all("sojourn"), 1e-14)
}

func TestStablePrioritiesBesideUnstableOnes(t *testing.T) {
	overloaded := []string{"classes.b.priority=1", "classes.b.arrival.rate=5"}
	for setting, want := range map[string]float64{
		"station={policy: priority}":             1 / 0.8, // the server is never idle
		"station={policy: preemptive_priority}":  0.2 / 0.8,
		"station={policy: priority, servers: 2}": 0.5 / 0.9,
	} {
		s := solve(t, twoClasses, append(overloaded, setting)...)
		assert.InEpsilon(t, want, s.at("a", "wait", 0), 1e-14, setting)
		for _, f := range s.Figures {
			assert.Equal(t, f.Class != "a", f.TheoryKind == results.Unstable && math.IsNaN(f.Theory), "%s: %s.%s", setting, f.Class, f.Metric)
		}
	}
}

func TestInfiniteMomentsGetNoNumber(t *testing.T) {
	s := solve(t, oneClass, "classes.a.service={dist: pareto, shape: 1.5, min: 0.2}")
	assert.True(t, math.IsNaN(s.all("wait")))
	assert.InEpsilon(t, 0.3, s.all("utilization"), 1e-14)
	assert.Regexp(t, `infinite.*: a.sojourn, a.sojourn_sd, a.wait, a.first_wait]$`, s.warnings)
	assert.InEpsilon(t, 0.6/0.7, solve(t, oneClass, "station.policy=ps", "classes.a.service={dist: pareto, shape: 1.5, min: 0.2}").all("sojourn"), 1e-14)
}

func TestWeightedSharingOfTwoClasses(t *testing.T) {
	s := solve(t, twoClasses, "station.policy=ps", "classes.a.weight=3", "classes.b.service.mean=2")
	// The closed form of Fayolle, Mitrani and Iasnogorodski.
	const rhoA, rhoB, muA, muB, gA, gB = 0.2, 0.6, 1, 0.5, 3, 1
	d := muA*gA*(1-rhoA) + muB*gB*(1-rhoB)
	assert.InEpsilon(t, (1+muA*rhoB*(gB-gA)/d)/(muA*(1-rhoA-rhoB)), s.at("a", "sojourn", 0), 1e-13)
	assert.InEpsilon(t, (1+muB*rhoA*(gA-gB)/d)/(muB*(1-rhoA-rhoB)), s.at("b", "sojourn", 0), 1e-13)
}

func TestSizesByKByQuadrature(t *testing.T) {
	settings := []string{"station.quantum=0.4", "measure={by_k: 12, cost_rate: 2}"}
	for _, policy := range []string{"station.policy=fcfs", "station.policy=ps", "station.policy=round_robin"} {
		want := solve(t, oneClass, append(settings, policy)...)
		requireSame(t, want, solve(t, oneClass, append(settings, policy, "classes.a.service={dist: weibull, mean: 1, shape: 1.0000000000001}")...), 1e-9)
	}
}

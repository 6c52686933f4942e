package experiments

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/internal/kernel"
	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/model"
)

// A bracket is a quantity that is known to lie between two values.
type bracket struct{ low, high float64 }

func exactly(x float64) bracket { return bracket{x, x} }

// saturated is the least load that counts as 1, given rounding.
const saturated = 1 - 1e-12

// fullLoad returns the load that decides whether a long queue would shrink:
// with overhead, and over only the servers that the capacity lets work.
func fullLoad(m *model.Model) bracket {
	var work bracket
	slotWork, fewest, most := 0.0, math.MaxInt, 0
	shape := shapeOf(m)
	for _, c := range m.Classes {
		busy := exactly(c.MeanSize())
		if overhead := m.Station.Overhead; overhead > 0 {
			n := switches(m.Station, shape, c)
			busy = bracket{busy.low + n.low*overhead, busy.high + n.high*overhead}
		}
		work = bracket{work.low + c.Rate()*busy.low, work.high + c.Rate()*busy.high}
		slotWork += c.Rate() * busy.low * float64(c.Slots)
		fewest, most = min(fewest, c.Slots), max(most, c.Slots)
	}
	s := m.Station
	if s.Policy == "round_robin_timers" { // its estimates do not conserve work
		work.high = math.Inf(1)
	}
	if s.Capacity == 0 {
		return bracket{work.low / float64(s.Servers), work.high / float64(s.Servers)}
	}
	lastNeeds := fewest
	if s.Reserve {
		lastNeeds = most
	}
	atBest, atWorst := min(s.Servers, 1+(s.Capacity-lastNeeds)/fewest), min(s.Servers, s.Capacity/most)
	return bracket{max(work.low/float64(atBest), slotWork/float64(s.Capacity)), work.high / float64(atWorst)}
}

// A shape is what the count of switches needs to know of all the classes.
type shape struct {
	rate                 float64
	poisson, onePriority bool
}

func shapeOf(m *model.Model) shape {
	return shape{
		rate: arrivalRate(m),
		poisson: !slices.ContainsFunc(m.Classes, func(c model.Class) bool {
			_, exponential := c.Arrival.(dist.Exponential)
			return !exponential
		}),
		onePriority: !slices.ContainsFunc(m.Classes, func(c model.Class) bool { return c.Priority != m.Classes[0].Priority }),
	}
}

// switches returns how often a job pays the overhead while the queue is long.
func switches(s model.Station, all shape, c model.Class) bracket {
	var turns bracket
	switch s.Policy {
	case "fcfs", "priority", "sjf":
		turns = exactly(c.MeanCycles())
	case "round_robin", "round_robin_timers", "multi_quantum":
		if s.OverheadOn == model.OnQuantum {
			return meanQuanta(c.Service, s.Quantum)
		}
		turns = meanQuanta(c.Service, c.Weight*s.Quantum)
	default:
		turns = bracket{1, math.Inf(1)}
	}
	if s.Policy == "multi_quantum" {
		if quiet := math.Exp(-all.rate * s.Quantum); all.poisson {
			turns = bracket{1 + (turns.low-1)*quiet, 1 + (turns.high-1)*quiet}
		} else {
			turns.low = 1
		}
	}
	switch {
	case s.OverheadOn == model.OnPreemption:
		return bracket{turns.low - 1, turns.high - 1}
	case s.OverheadOn == model.OnSwitch && (s.Capacity > 0 || !all.onePriority):
		turns.low = 1 // a job may follow itself however long the queue is
	}
	return turns
}

// meanQuanta returns the mean of ⌈size / quantum⌉, which is at least 1.
func meanQuanta(size dist.Distribution, quantum float64) bracket {
	switch d := size.(type) {
	case dist.Constant:
		return exactly(kernel.Quanta(d.Value, quantum))
	case dist.Exponential:
		return exactly(-1 / math.Expm1(-quantum/d.Mean))
	case dist.Discrete:
		values, probabilities := d.Atoms()
		sum := 0.0
		for i, x := range values {
			sum += probabilities[i] * kernel.Quanta(x, quantum)
		}
		return exactly(sum)
	}
	const terms = 2048
	sum, ratio := 1.0, size.Moment(1)/quantum
	for k := 1.0; k <= terms && ratio < terms; k++ {
		tail := 1 - size.CDF(k*quantum)
		if sum += tail; tail < 1e-14 {
			return exactly(sum)
		}
	}
	return bracket{max(sum, ratio), ratio + 1}
}

// overloaded says why a model has no steady state, where that is certain beforehand.
func overloaded(m *model.Model, load bracket) string {
	if m.Station.Loses() || load.low < saturated {
		return ""
	}
	amount := text.Number(text.Round(load.low, 4))
	if load.high > load.low*1.001 {
		amount = "at least " + amount
	}
	if load.low > m.Load()*(1+1e-9) {
		var causes []string
		if m.Station.Overhead > 0 {
			causes = append(causes, "overhead")
		}
		if m.Station.Capacity > 0 {
			causes = append(causes, "only the servers that the capacity lets work")
		}
		amount += fmt.Sprintf(", counting %s (%.4g as offered)", strings.Join(causes, " and "), m.Load())
	}
	return "unstable: the load is " + amount + ", so the queue grows without end; " + mendLoad
}

const mendLoad = "lower the load below 1, add servers, or reject jobs past a station.capacity"

// variability returns the sum of the squared coefficients of variation of gaps
// and of sizes, over all classes. It sets how far and how slowly a queue wanders.
func variability(m *model.Model) float64 {
	rate, gaps, first, second := arrivalRate(m), 0.0, 0.0, 0.0
	for _, c := range m.Classes {
		share, scv := c.Rate()/rate, 1.0
		if !c.Cyclic() {
			scv = dist.SCV(c.Service)
		}
		gaps += share * dist.SCV(c.Arrival)
		first += share * c.MeanSize()
		second += share * c.MeanSize() * c.MeanSize() * (1 + scv)
	}
	if first == 0 {
		return min(gaps, 1000)
	}
	return min(gaps+max(0, second/first/first-1), 1000)
}

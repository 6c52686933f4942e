package theory

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/model"
)

// saturated is the least load that counts as 1, given rounding.
const saturated = 1 - 1e-12

// A system is a model in its plainest spelling, with the answers found for it.
type system struct {
	model.Station
	model.Measure
	policy  string // fcfs, for one that comes to the same
	classes []class
	rate    float64 // of all arrivals

	budget
	formula  string
	notes    []string
	infinite []string // figures of stable classes, as CLASS.METRIC
}

type class struct {
	model.Class
	rate     float64
	byCycles bool // k counts cycles, not quanta
	answer
}

func newSystem(ctx context.Context, m *model.Model, opts Options) *system {
	s := &system{Station: m.Station, Measure: m.Measure, policy: m.Station.Policy, budget: newBudget(ctx, opts)}
	for _, in := range m.Classes {
		if in.Arrival == nil {
			return s
		}
		c := class{Class: plainClass(in), rate: in.Rate(), byCycles: in.Cyclic(), answer: newAnswer()}
		s.classes, s.rate = append(s.classes, c), s.rate+c.rate
	}
	// A job that waited outside can preempt a later arrival of its own priority.
	if (s.policy == "priority" || (s.policy == "preemptive_priority" && !s.waitsOutside())) && len(s.levels()) == 1 {
		s.policy = "fcfs"
	}
	if s.OverheadOn == model.OnPreemption && !s.Uses("quantum") && s.each(func(c *class) bool { return !c.Cyclic() }) {
		s.Overhead = 0 // no turn leaves its job unfinished
	}
	if s.Overhead == 0 {
		s.OverheadOn = model.OnTurn
	}
	return s
}

// plainClass spells a class's distributions plainly, and one cycle as a size.
func plainClass(c model.Class) model.Class {
	c.Arrival, c.Service, c.CycleCount = plain(c.Arrival), plain(c.Service), plain(c.CycleCount)
	c.Cycles = slices.Clone(c.Cycles)
	for i := range c.Cycles {
		if c.Cycles[i].Service = plain(c.Cycles[i].Service); c.Cycles[i].Continue == 0 {
			c.Cycles = c.Cycles[:i+1]
			break
		}
	}
	if len(c.Cycles) == 1 && c.Cycles[0].Continue == 0 {
		c.Service, c.Cycles = c.Cycles[0].Service, nil
	}
	if count, ok := c.CycleCount.(dist.Constant); ok && count.Value == 1 {
		c.CycleCount = nil
	}
	return c
}

func (s *system) each(holds func(c *class) bool) bool { return s.first(holds) == nil }

// first returns the first class of which something does not hold, or nil.
func (s *system) first(holds func(c *class) bool) *class {
	for i := range s.classes {
		if c := &s.classes[i]; !holds(c) {
			return c
		}
	}
	return nil
}

// levels groups the classes by priority, the best first.
func (s *system) levels() [][]*class {
	priorities := make([]int, len(s.classes))
	for i := range s.classes {
		priorities[i] = s.classes[i].Priority
	}
	var levels [][]*class
	for _, members := range byPriority(priorities) {
		var level []*class
		for _, i := range members {
			level = append(level, &s.classes[i])
		}
		levels = append(levels, level)
	}
	return levels
}

// byPriority groups the indexes of equal priorities, the best first.
func byPriority(priorities []int) [][]int {
	distinct := slices.Compact(slices.Sorted(slices.Values(priorities)))
	levels := make([][]int, len(distinct))
	for i, p := range priorities {
		level, _ := slices.BinarySearch(distinct, p)
		levels[level] = append(levels[level], i)
	}
	return levels
}

// alike reports whether the scheduler treats all classes the same.
func (s *system) alike() bool {
	return s.each(func(c *class) bool { return c.Weight == s.classes[0].Weight && c.Priority == s.classes[0].Priority })
}

func (s *system) waitsOutside() bool { return s.Capacity > 0 && !s.Loses() }

// work returns the size that arrives for each unit of time, where there are no cycles.
func (s *system) work() float64 {
	sum := 0.0
	for i := range s.classes {
		sum += s.classes[i].rate * s.classes[i].Service.Moment(1)
	}
	return sum
}

// overloaded marks every class unstable if the load is 1 or more, and reports that.
func (s *system) overloaded(load float64) bool {
	for i := range s.classes {
		s.classes[i].unstable = load >= saturated
	}
	return load >= saturated
}

func (s *system) note(format string, args ...any) {
	if n := fmt.Sprintf(format, args...); !slices.Contains(s.notes, n) {
		s.notes = append(s.notes, n)
	}
}

// same reports whether two numbers differ by no more than rounding, as a rate
// of 3 and a mean of 0.3333333333333333 do.
func same(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(a) }

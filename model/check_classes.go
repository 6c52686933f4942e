package model

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/internal/pb"
	"github.com/quanta-sim/quanta/internal/text"
)

func className(c *pb.Class, index int) string {
	if c.GetName() == "" {
		return "class" + strconv.Itoa(index+1)
	}
	return c.GetName()
}

func (c *checker) classes(in []*pb.Class, s Station) []Class {
	if len(in) == 0 && !c.opts.Replay {
		c.fail("classes", "must list at least one class, with its arrival and service")
	}
	if len(in) > maxClasses {
		c.fail("classes", "lists %s classes, and the limit is %s", text.Count(len(in)), text.Count(maxClasses))
	}
	var classes []Class
	seen := map[string]bool{}
	for i := 0; i < len(in) && c.err == nil; i++ {
		path, name := "classes."+strconv.Itoa(i+1), className(in[i], i)
		switch {
		case name == "all" || name == "*" || (strings.Contains(name, ".") && !c.opts.Replay):
			c.fail(path+".name", "cannot be \"all\" or \"*\", or have a dot, because keys name classes by it")
		case seen[name]:
			c.fail(path+".name", "is the name of an earlier class too")
		}
		seen[name] = true
		class := c.share(path, in[i], s)
		class.Name = name
		if !c.opts.Replay {
			c.arrivals(path, in[i], &class)
			c.work(path, in[i], s, &class)
		} else if len(in[i].Cycles) > 0 || in[i].CycleCount != nil {
			c.warn("cycles are unused in a replay, where a job's size comes from the trace")
		}
		classes = append(classes, class)
	}
	return classes
}

// share checks what a class gets of the server and of the capacity.
func (c *checker) share(path string, in *pb.Class, s Station) Class {
	class := Class{Weight: 1, Priority: int(c.whole(path+".priority", in.Priority, 0, -maxPriority, maxPriority))}
	if in.Weight != nil {
		class.Weight = c.between(path+".weight", c.positive(path+".weight", in.GetWeight()), 1.0/maxWeight, maxWeight)
	}
	class.Slots = int(c.whole(path+".slots", in.Slots, int64(math.Ceil(class.Weight)), 1, maxCapacity))
	class.OwnSlots = in.Slots != nil
	fraction := class.Weight != math.Trunc(class.Weight)
	switch {
	case fraction && s.takesQuanta() && s.Uses("weight"):
		c.fail(path+".weight", "must be a whole number of quanta under policy %s, got %v", s.Policy, class.Weight)
	case s.Capacity == 0:
	case fraction && in.Slots == nil:
		c.fail(path+".weight", "is %v, which is no whole number of slots; give the class its slots", class.Weight)
	case class.Slots > s.Capacity && in.Slots == nil:
		c.fail(path+".weight", "is %d, above station.capacity %d, so no job could ever be admitted; raise the capacity or set slots", class.Slots, s.Capacity)
	case class.Slots > s.Capacity:
		c.fail(path+".slots", "is %d, above station.capacity %d, so no job could ever be admitted", class.Slots, s.Capacity)
	}
	if class.Weight != 1 && !s.Uses("weight") {
		if s.Capacity == 0 || in.Slots != nil {
			c.unused("weight")
		}
		class.Weight = 1
	}
	if class.Priority != 0 && !s.Uses("priority") {
		c.unused("priority")
		class.Priority = 0
	}
	return class
}

func (c *checker) arrivals(path string, in *pb.Class, class *Class) {
	class.Arrival = c.distribution(path+".arrival", in.Arrival)
	if class.Arrival.Moment(1) == 0 {
		c.fail(path+".arrival", "leaves no gap between arrivals; its mean must be above 0")
	}
}

func (c *checker) work(path string, in *pb.Class, s Station, class *Class) {
	key := path + ".cycles"
	switch {
	case len(in.Cycles) > 0 && in.CycleCount != nil:
		c.fail(path+".cycle_count", "cannot be given together with cycles; use cycles alone, or service with cycle_count")
	case len(in.Cycles) > 0 && in.Service != nil:
		c.fail(path+".service", "cannot be given together with cycles, which have their own service")
	case len(in.Cycles) > 0:
		class.Cycles = c.cycles(key, in.Cycles)
	default:
		class.Service = c.distribution(path+".service", in.Service)
	}
	if in.CycleCount != nil {
		key = path + ".cycle_count"
		class.CycleCount = c.cycleCount(key, in.CycleCount)
	}
	switch {
	case c.err != nil || !class.Cyclic():
	case !s.Uses("cycles"):
		c.fail(key, "works only under policy fcfs or priority, not %s", s.Policy)
	case class.MeanCycles() > maxCycles:
		c.fail(key, "gives a job %.4g cycles on average, and the limit is %s", class.MeanCycles(), text.Count(maxCycles))
	}
}

func (c *checker) cycles(path string, in []*pb.Cycle) []Cycle {
	cycles := make([]Cycle, len(in))
	for i, entry := range in {
		at, last := path+"."+strconv.Itoa(i+1), i == len(in)-1
		cycles[i].Service = c.distribution(at+".service", entry.Service)
		if entry.Continue != nil {
			cycles[i].Continue = c.between(at+".continue", entry.GetContinue(), 0, 1)
		} else if !last {
			cycles[i].Continue = 1
		}
		if last && cycles[i].Continue == 1 {
			c.fail(at+".continue", "is 1 in the last entry, which repeats, so the cycles never end; make it less")
		}
	}
	return cycles
}

func (c *checker) cycleCount(path string, in *pb.Distribution) dist.Distribution {
	d := c.distribution(path, in)
	var values []float64
	switch d := d.(type) {
	case dist.Constant:
		values = []float64{d.Value}
	case dist.Discrete:
		values, _ = d.Atoms()
	case dist.Geometric:
	default:
		if _, own := c.opts.Distributions[family(in)]; !own {
			c.fail(path, "must give whole numbers: a constant, or dist geometric, discrete or empirical; got %s", family(in))
		}
	}
	if i := slices.IndexFunc(values, func(x float64) bool { return x < 1 || x != math.Trunc(x) }); i >= 0 {
		c.fail(path, "must give whole numbers from 1 on, got %v", values[i])
	}
	return d
}

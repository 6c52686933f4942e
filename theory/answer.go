package theory

import "math"

// An answer is what a formula says of one class's served jobs. NaN stands for
// what it does not determine.
type answer struct {
	unstable bool
	group
	loss, admitted           float64 // they sum to 1, but either may be too small to get from the other
	firstWait, admissionWait float64
	turns, overhead, cost    float64
	byK                      []group                 // from k = 1; may be short
	tail                     func(t float64) float64 // P(sojourn > t), or nil
	cycleWaits, approxWaits  []float64
}

// A group is some of a class's jobs.
type group struct {
	share    float64
	wait     float64
	busy     float64 // mean size and overhead
	variance float64 // of the sojourn
}

var unknown = math.NaN()

func newAnswer() answer {
	return answer{
		group:    group{1, unknown, unknown, unknown},
		admitted: 1, firstWait: unknown, turns: unknown, cost: unknown,
	}
}

// noJobs is a group that no job belongs to.
func noJobs() group { return group{0, unknown, unknown, unknown} }

func (g group) sojourn() float64 { return g.wait + g.busy }

// pool returns the group that the parts make up, each in proportion to its share.
func pool(parts []group) group {
	var all group
	for _, p := range parts {
		all.share += p.share
	}
	if all.share == 0 {
		return noJobs()
	}
	for _, p := range parts {
		all.wait += times(p.share/all.share, p.wait)
		all.busy += times(p.share/all.share, p.busy)
	}
	for _, p := range parts {
		spread := p.variance
		if gap := p.sojourn() - all.sojourn(); !math.IsInf(all.sojourn(), 1) {
			spread += gap * gap
		}
		all.variance += times(p.share/all.share, spread)
	}
	return all
}

// times is a product in which a weight of 0 also cancels what is unknown or infinite.
func times(weight, x float64) float64 {
	if weight == 0 {
		return 0
	}
	return weight * x
}

// together returns the answer for all classes.
func (s *system) together() class {
	if len(s.classes) == 1 {
		only := s.classes[0]
		only.cycleWaits, only.approxWaits = nil, nil
		return only
	}
	all := class{rate: s.rate, answer: answer{unstable: !s.each(func(c *class) bool { return !c.unstable })}}
	if all.unstable {
		return all
	}
	mean := func(weight, value func(c *class) float64) float64 {
		sum, total := 0.0, 0.0
		for i := range s.classes {
			c := &s.classes[i]
			sum, total = sum+times(weight(c), value(c)), total+weight(c)
		}
		return sum / total
	}
	arrivals, served := func(c *class) float64 { return c.rate }, (*class).throughput
	all.loss = mean(arrivals, func(c *class) float64 { return c.loss })
	all.admitted = mean(arrivals, func(c *class) float64 { return c.admitted })
	all.firstWait = mean(served, func(c *class) float64 { return c.firstWait })
	all.admissionWait = mean(served, func(c *class) float64 { return c.admissionWait })
	all.turns = mean(served, func(c *class) float64 { return c.turns })
	all.overhead = mean(served, func(c *class) float64 { return c.overhead })
	all.cost = mean(served, func(c *class) float64 { return c.cost })
	if s.each(func(c *class) bool { return c.tail != nil }) {
		all.tail = func(t float64) float64 { return mean(served, func(c *class) float64 { return c.tail(t) }) }
	}
	all.group = s.across(func(c *class) group { return c.group })
	for k := 0; k < s.ByK && s.each(func(c *class) bool { return k < len(c.byK) }); k++ {
		all.byK = append(all.byK, s.across(func(c *class) group { return c.byK[k] }))
	}
	return all
}

// across pools one group of each class.
func (s *system) across(pick func(c *class) group) group {
	parts := make([]group, len(s.classes))
	for i := range s.classes {
		parts[i] = pick(&s.classes[i])
		parts[i].share *= s.classes[i].throughput()
	}
	return pool(parts)
}

func (c *class) throughput() float64 { return c.rate * c.admitted }

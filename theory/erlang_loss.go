package theory

// ErlangB returns the share of Poisson arrivals that find every server busy in a
// system with no room to wait. offered is the arrival rate times the mean size.
func ErlangB(servers int, offered float64) float64 {
	b := 1.0
	for n := 1; n <= servers && b > 0; n++ {
		b = offered * b / (float64(n) + offered*b)
	}
	return b
}

// erlangLossFits reports whether every admitted job has a server to itself,
// which leaves a policy nothing to decide.
func (s *system) erlangLossFits() bool {
	switch s.policy {
	case "fcfs", "priority", "sjf", "preemptive_priority", "srpt", "ps":
	case "round_robin", "multi_quantum":
		if s.Overhead > 0 {
			return false
		}
	default:
		return false
	}
	return s.Loses() && s.poisson() == nil && s.equalSlots() == nil && s.places() <= s.Servers &&
		s.each(func(c *class) bool { return !c.Cyclic() })
}

// erlangLoss holds for any distribution of the sizes.
func (s *system) erlangLoss() error {
	s.formula = "Erlang's loss formula, M/G/m/m"
	offered, places := s.work()+s.rate*s.Overhead, float64(s.places())
	blocked := offered * ErlangB(s.places()-1, offered)
	for i := range s.classes {
		c := &s.classes[i]
		c.loss, c.admitted = blocked/(places+blocked), places/(places+blocked)
		s.queue(c, 0, 0)
		if s.policy == "ps" || s.Uses("quantum") {
			c.turns = unknown
		}
		if continuous(c.Service) {
			c.tail = func(t float64) float64 { return 1 - s.cdf(c.Service, t-s.Overhead) }
		}
	}
	return nil
}

package papers

import (
	"fmt"
	"slices"

	"github.com/quanta-sim/quanta/results"
)

// byBoth tests a claim on the same results by the timer method and by exact round robin.
func byBoth(c claim, s sweep, test func(sweep) observation) claim {
	c.theirs, c.ours = test(s.under(timers)), test(s.under(roundRobin))
	return c
}

func limitedClaims(l *lab) []claim {
	return slices.Concat(methodClaims(l), lossClaims(l), lossSojournClaims(l), overheadClaims(l), waitingClaims(l))
}

func methodClaims(l *lab) []claim {
	matches := func(c claim, s sweep, m func(string) measure, test func(timed, exact span) answer) claim {
		read := func(policy, class string) span { return s.under(policy).one(m(class).simulated) }
		c.theirs = show("class 1: %s; class 2: %s", read(timers, class1), read(timers, class2))
		c.ours = observe(every(test(read(timers, class1), read(roundRobin, class1)), test(read(timers, class2), read(roundRobin, class2))),
			"class 1: %s; class 2: %s", read(roundRobin, class1), read(roundRobin, class2))
		return c
	}
	near := func(timed, exact span) answer { return timed.near(exact, 0.05) }
	plain := l.sweep("loss-by-capacity").where(capacity, 10).where(quantum, 0.2)
	ends := l.sweep("end-in-and-top-in").where(quantum, 0.2)
	a, b := ends.growth(sojourn(class1), onTop, 0, 1), ends.growth(sojourn(class2), onTop, 0, 1)
	return []claim{
		matches(claim{id: "method-sojourn", statement: "The timers of equations 1–6 give round robin's sojourn (within 5%; capacity 10, quantum 0.2)."}, plain, sojourn, near),
		matches(claim{id: "method-loss", check: true, statement: "The timer method overstates the loss (capacity 10, quantum 0.2)."}, plain, loss, span.above),
		matches(claim{id: "method-overhead", check: true, statement: "It overstates the sojourn with reservation and overhead (capacity 14, quantum 0.15)."},
			l.sweep("loss-with-overhead").where(quantum, 0.15), sojourn, span.above),
		{id: "top-in", statement: "Top-in changes the sojourn too little to matter (under 5%; quantum 0.2).",
			ours: observe(every(a.between(-0.05, 0.05), b.between(-0.05, 0.05)), "class 1: %s; class 2: %s", a.percent(), b.percent())},
	}
}

func classRatio(s sweep, m func(string) measure, over, under string) span {
	return s.one(m(over).simulated).over(s.one(m(under).simulated))
}

func lossClaims(l *lab) []claim {
	byCapacity, byQuantum, all := l.sweep("loss-by-capacity"), l.sweep("loss-by-quantum"), loss(results.All)
	// steeper compares how the loss grows from the least quantum to another, at two capacities.
	steeper := func(to, small, large float64) func(sweep) observation {
		return func(s sweep) observation {
			a, b := s.where(capacity, small).growth(all, quantum, 0.05, to), s.where(capacity, large).growth(all, quantum, 0.05, to)
			return observe(b.above(a), "from quantum 0.05 to %v: %s at capacity %v, %s at %v", to, a.percent(), small, b.percent(), large)
		}
	}
	return []claim{
		byBoth(claim{id: "loss-log-linear", statement: "The logarithm of the loss is linear in the capacity (figure 4; slopes within 25%, quantum 0.2)."},
			byCapacity.where(quantum, 0.2), func(s sweep) observation {
				c := s.curve(capacity, all.simulated)
				a, b := c.at(6).over(c.at(10)).log(), c.at(10).over(c.at(14)).log()
				return observe(a.near(b, 0.25), "it falls by %s from 6 to 10, and by %s from 10 to 14", a, b)
			}),
		byBoth(claim{id: "loss-double", statement: "Class 1 is lost about twice as often as class 2 (figure 4; within a third, capacity 10, quantum 0.2).", printed: "about 2"},
			byCapacity.where(quantum, 0.2).where(capacity, 10), func(s sweep) observation {
				ratio := classRatio(s, loss, class1, class2)
				return observe(ratio.near(exactly(2), 1.0/3), "%s times", ratio)
			}),
		byBoth(claim{id: "loss-capacity-matters", statement: "Capacity matters more to the loss at a small quantum, so the curves part as it grows (figure 4)."},
			byCapacity, steeper(0.2, 6, 14)),
		byBoth(claim{id: "loss-grows", statement: "The loss grows with the quantum (figure 5; from 0.05 to 0.3, capacity 10)."},
			byQuantum.where(capacity, 10), func(s sweep) observation {
				growth := s.growth(all, quantum, 0.05, 0.3)
				return observe(growth.positive(), "%s", growth.percent())
			}),
		byBoth(claim{id: "loss-quantum-matters", statement: "It grows faster at a capacity of 14 than of 10 (figure 5)."}, byQuantum, steeper(0.3, 10, 14)),
	}
}

// classChanges tests how the two classes' sojourns change between two values of a parameter.
func classChanges(x parameter, from, to float64, test func(a, b span) answer) func(sweep) observation {
	return func(s sweep) observation {
		a, b := s.change(sojourn(class1), x, from, to), s.change(sojourn(class2), x, from, to)
		return observe(test(a, b), "class 1: %s; class 2: %s", a.signed(), b.signed())
	}
}

func bothGrow(a, b span) answer     { return every(a.positive(), b.positive()) }
func secondFaster(a, b span) answer { return b.above(a) }

func lossSojournClaims(l *lab) []claim {
	byCapacity, byQuantum := l.sweep("loss-by-capacity").where(quantum, 0.2), l.sweep("loss-by-quantum")
	return []claim{
		byBoth(claim{id: "sojourn-grows", statement: "The sojourn grows with the quantum (figure 6; from 0.05 to 0.3, capacity 14)."},
			byQuantum.where(capacity, 14), classChanges(quantum, 0.05, 0.3, bothGrow)),
		byBoth(claim{id: "sojourn-class-2", statement: "Class 2's grows faster than class 1's (figure 6)."},
			byQuantum.where(capacity, 14), classChanges(quantum, 0.05, 0.3, secondFaster)),
		byBoth(claim{id: "sojourn-quantum-matters", statement: "It grows faster at a capacity of 14 than of 10 (figure 6)."},
			byQuantum, func(s sweep) observation {
				at := func(c float64) span { return s.where(capacity, c).change(sojourn(results.All), quantum, 0.05, 0.3) }
				return observe(at(14).above(at(10)), "%s at 10, %s at 14", at(10).signed(), at(14).signed())
			}),
		byBoth(claim{id: "capacity-grows", statement: "The sojourn grows with the capacity (figure 7; from 6 to 14, quantum 0.2)."},
			byCapacity, classChanges(capacity, 6, 14, bothGrow)),
		byBoth(claim{id: "capacity-class-2", statement: "Class 2's grows faster than class 1's (figure 7)."},
			byCapacity, classChanges(capacity, 6, 14, secondFaster)),
	}
}

// bestAsPrinted tests whether the paper's best quantum beats every other, and names those that may be the best.
func bestAsPrinted(m measure) func(sweep) observation {
	const q = 0.15
	return func(s sweep) observation {
		c := s.curve(quantum, m.simulated).defined()
		best := c.least()
		var answers []answer
		var rivals curve
		for _, other := range c {
			if other.x != q {
				answers = append(answers, s.change(m, quantum, q, other.x).positive())
			}
			if other.x == best.x || s.change(m, quantum, best.x, other.x).positive() != yes {
				rivals = append(rivals, other)
			}
		}
		words := fmt.Sprintf("least at %v, where it is %s", best.x, best.span)
		if len(rivals) > 1 {
			words += fmt.Sprintf("; level from %v to %v", rivals.first().x, rivals.last().x)
		}
		if best.x != q {
			words += fmt.Sprintf("; %s at %v", s.growth(m, quantum, best.x, q).percent(), q)
		}
		return observation{every(answers...), words}
	}
}

func overheadClaims(l *lab) []claim {
	costly, waiting, all := l.sweep("loss-with-overhead"), l.sweep("waiting-with-overhead"), sojourn(results.All)
	reservation := func(policy string) observation {
		ratio := func(results string) span {
			return classRatio(l.sweep(results).under(policy).where(capacity, 14).where(quantum, 0.2), loss, class1, class2)
		}
		before, after := ratio("loss-by-capacity"), ratio("loss-with-overhead")
		return observe(every(before.above(after), after.above(exactly(1).over(before))), "class 1 over class 2: %s without, %s with", before, after)
	}
	return []claim{
		{id: "reservation", statement: "Reservation brings the two classes' losses closer (figure 8 against figure 5; capacity 14, quantum 0.2).",
			theirs: reservation(timers), ours: reservation(roundRobin)},
		byBoth(claim{id: "best-exists", statement: "With overhead there is a best quantum: a smaller or a larger one lengthens the sojourn (figure 9)."},
			costly, func(s sweep) observation {
				c := s.curve(quantum, all.simulated)
				small, large := s.growth(all, quantum, c.least().x, c.first().x), s.growth(all, quantum, c.least().x, c.last().x)
				return observe(bothGrow(small, large), "least at %v; %s at %v, %s at %v", c.least().x, small.percent(), c.first().x, large.percent(), c.last().x)
			}),
		byBoth(claim{id: "best-loss", statement: "The loss is least at a quantum of 0.15 (figure 8).", printed: "0.15"}, costly, bestAsPrinted(loss(results.All))),
		byBoth(claim{id: "best-sojourn", statement: "So is the sojourn (figure 9).", printed: "0.15"}, costly, bestAsPrinted(all)),
		byBoth(claim{id: "best-waiting", statement: "So is the sojourn in the waiting system (figure 12).", printed: "0.15"}, waiting, bestAsPrinted(all)),
		byBoth(claim{id: "best-outside", statement: "So is the wait outside (figure 12).", printed: "0.15"}, waiting, bestAsPrinted(outside(results.All))),
	}
}

func waitingClaims(l *lab) []claim {
	byCapacity, oneQueue, byQuantum := l.sweep("waiting-by-capacity"), l.sweep("waiting-in-one-queue"), l.sweep("waiting-by-quantum")
	alike := func(s sweep) observation {
		ratio := classRatio(s, outside, class2, class1)
		return observe(ratio.near(exactly(1), 0.25), "class 2 waits %s times as long", ratio)
	}
	squeezed := func(test func(a, b span) answer) func(sweep) observation { return classChanges(capacity, 14, 4, test) }
	return []claim{
		byBoth(claim{id: "outside-alike", statement: "The two classes wait outside almost equally long (figure 10; within 25%, capacity 6).", printed: "almost the same"},
			byCapacity.where(capacity, 6), alike),
		byBoth(claim{id: "squeeze-grows", statement: "Each class's sojourn grows as the capacity shrinks (figure 10; from 14 to 4)."}, byCapacity, squeezed(bothGrow)),
		byBoth(claim{id: "squeeze-class-1", statement: "Class 1's grows faster than class 2's (figure 10)."}, byCapacity, squeezed(span.above)),
		byBoth(claim{id: "class-1-shorter", statement: "Class 1's sojourn is the shorter at every capacity (figure 10)."},
			byCapacity, func(s sweep) observation {
				lead := s.curve(capacity, sojourn(class2).simulated).with(s.curve(capacity, sojourn(class1).simulated), span.minus)
				return observe(lead.all(span.positive), "by at least %s", lead.least().span)
			}),
		byBoth(claim{id: "outside-same", statement: "At a capacity of 14 they wait outside equally long (figure 11; within 25%, quantum 0.2).", printed: "the same"},
			byQuantum.where(quantum, 0.2), alike),
		byBoth(claim{id: "waiting-grows", statement: "Both sojourns grow with the quantum (figure 11; from 0.05 to 0.3)."}, byQuantum, classChanges(quantum, 0.05, 0.3, bothGrow)),
		byBoth(claim{id: "waiting-class-2", statement: "Class 2's grows faster than class 1's (figure 11)."}, byQuantum, classChanges(quantum, 0.05, 0.3, secondFaster)),

		byBoth(claim{id: "one-queue-alike", check: true,
			statement: "If jobs are let in by order of arrival, and not class 1 first, the classes do wait outside almost equally long (within 25%, capacity 6)."},
			oneQueue.where(capacity, 6), alike),
		byBoth(claim{id: "one-queue-squeeze", check: true,
			statement: "Then both sojourns also grow as the capacity shrinks from 14 to 4, class 1's the faster, as the paper says of figure 10."},
			oneQueue, squeezed(func(a, b span) answer { return every(bothGrow(a, b), a.above(b)) })),
	}
}

package papers

import (
	"fmt"
	"math"
	"slices"

	"github.com/quanta-sim/quanta/results"
)

// rounding is the share by which two formulas may differ and still be the same.
const rounding = 1e-6

func nothing(gap span) answer { return gap.between(-rounding, rounding) }

func sharingClaims(l *lab) []claim {
	return slices.Concat(sharingFormulaClaims(l), sharingLimitClaims(l), sharingWaitClaims(l), sharingCostClaims(l), raschClaims(l))
}

// upTo returns a measure for k = 1 to most.
func upTo(m measure, most int) []measure {
	var all []measure
	for k := 1; k <= most; k++ {
		all = append(all, m.by(k))
	}
	return all
}

// errorsOf returns by what share a formula is above the exact one, at each point and for each measure.
func errorsOf(w waitFormula, s sweep, measures ...measure) curve {
	var c curve
	for _, m := range measures {
		c = append(c, s.curve(rate, func(p *results.Point) span { return w.of(m)(p).excess(m.solved(p)) }).defined()...)
	}
	return c
}

func sharingFormulaClaims(l *lab) []claim {
	byRate, w, cost := l.sweep("by-rate"), overall("wait"), overall("cost")
	waits := append(upTo(w, 3), w)
	costs := func(policy string) comparison {
		return compare(l.sweep("cost-by-rate").under(policy), cost)
	}
	// exact tests a printed formula against the exact one, and shows a simulated case of it.
	exact := func(c claim, formula waitFormula, s sweep, measures []measure, example sweep, m measure, where string) claim {
		off := errorsOf(formula, s.under(multiQuantum), measures...)
		example = example.under(multiQuantum)
		c.theirs = show("off by %s; %s is %s", off.spread(), where, example.one(formula.of(m)))
		c.ours = observe(off.all(nothing), "%s; simulated %s", example.one(m.solved), example.one(m.simulated))
		return c
	}
	turns := overall("turns")
	fewer := byRate.under(multiQuantum).curve(rate, turns.solved).with(byRate.under(roundRobin).curve(rate, turns.solved), span.excess)
	long := l.sweep("long-programs")
	longErrors := byK(long, w, waitFormula(equation40).of).with(byK(long, w, solvedOf), span.excess)
	tested := errorsOf(equation40, l.sweep("by-rate-tested"), waits...)
	near := len(slices.DeleteFunc(slices.Clone(tested), func(s sample) bool { return math.Abs(s.mid) >= 0.05 }))
	return []claim{
		{id: "equation-11", statement: "Equation 11 gives W(k) for SQ.", ours: compare(byRate.under(roundRobin), waits...).agrees()},
		{id: "equation-12", statement: "Equation 12 gives the cost for SQ.", ours: costs(roundRobin).agrees()},
		exact(claim{id: "equation-13", statement: "Equation 13 gives W(k) for MQ. It lacks the factor 1/λ that equation 40 has."},
			equation13, byRate, waits, byRate.where(rate, 0.5), w.by(3), "W(3) at a rate of 0.5"),
		exact(claim{id: "equation-14", statement: "Equation 14 gives the cost for MQ. It follows equation 13."},
			equation13, l.sweep("cost-by-rate"), []measure{cost}, l.sweep("cost-by-rate").where(rate, 0.5).where(quantum, 1), cost, "the cost at a rate of 0.5 and a quantum of 1"),
		exact(claim{id: "equation-40", statement: "Equation 40 gives W(k) for MQ exactly. It spreads a job's quanta evenly over its turns, and takes the queue's length from FCFS."},
			equation40, byRate, waits, byRate.where(rate, 0.5), w.by(3), "W(3) at a rate of 0.5"),
		{id: "five-percent", statement: "At rates from 0.1 to 0.8, equations 11 and 40 are within 5% of the truth in almost all cases (nine in ten; k up to 3 and the mean, swap time 0 and 0.05).",
			printed: "under 5%", ours: observe(fact(10*near >= 9*len(tested)), "%d of %d cases; %s", near, len(tested), tested.spread())},
		{id: "swaps", statement: "A job is swapped 1/(1 − δ) times under SQ and (1 − γδ)/(1 − δ) times under MQ, which is fewer.",
			ours: joined(observe(fewer.all(exactly(0).above), "MQ: %s", fewer.spread()), compare(byRate, turns).agrees())},

		{id: "exact-mq", check: true, statement: "Quanta's exact formula gives W(k) and the cost for MQ.",
			ours: slices.Concat(compare(byRate.under(multiQuantum), waits...), costs(multiQuantum), compare(long, upTo(w, 4)...)).agrees()},
		{id: "long-programs", check: true, statement: "Equation 40 is too low for long jobs, by more as k grows from 6 to 20 (rate 1.2, mean size 0.5, quantum 0.7, swap time 0.1).",
			theirs: show("W(6) is %s", long.one(waitFormula(equation40).of(w.by(6)))),
			ours: observe(every(exactly(0).above(longErrors.at(6)), longErrors.within(6, 20).falls()), "W(6) is %s, simulated %s; equation 40 is off by %s there, and by %s at k = 20",
				long.one(w.by(6).solved), long.one(w.by(6).simulated), longErrors.at(6).percent(), longErrors.at(20).percent())},
	}
}

func sharingLimitClaims(l *lab) []claim {
	batch, w := l.sweep("batch-limit"), overall("wait")
	limit := func(c claim, test func(gap span) answer, formula func(lambda, mu, s, rho float64) float64) claim {
		value := func(p *results.Point) span {
			t := timeSharingOf(p.Model)
			return exactly(formula(t.Lambda, t.Mu, t.Swap, t.Load()))
		}
		sq := batch.under(roundRobin)
		c.printed = sq.one(value).String()
		gaps := batch.curve(rate, func(p *results.Point) span { return value(p).excess(w.solved(p)) })
		c.ours = observe(gaps.all(test), "%s; simulated %s", sq.one(w.solved), sq.one(w.simulated))
		return c
	}
	shared := l.sweep("sharing-limit-formula").curve(rate, func(p *results.Point) span {
		rho, k := load(p.Model), p.Model.Measure.ByK
		return w.by(k).solved(p).excess(exactly(rho * float64(k) * quantum(p.Model) / (1 - rho)))
	})
	return []claim{
		{id: "sharing-limit", statement: "As the quantum shrinks, both waits tend to that of processor sharing (equations 27 and 41; within 1% at a quantum of 0.005).",
			printed: "ρt/(1 − ρ)", ours: observe(shared.all(func(gap span) answer { return gap.between(-0.01, 0.01) }), "off by %s", shared.spread())},
		limit(claim{id: "batch-limit", statement: "As it grows, both tend to equations 28 and 42, as the errata give them (rate 0.4, swap time 0.5)."}, nothing,
			func(lambda, mu, s, rho float64) float64 { return lambda / mu / (1 - rho) * (1/mu + s + mu*s*s/2) }),
		limit(claim{id: "batch-limit-text", check: true, statement: "The errata are needed: as the text first gives them, equations 28 and 42 are too high."}, span.positive,
			func(_, mu, s, rho float64) float64 { return rho / (1 - rho) * (1/mu + s) }),
	}
}

// byEither tests a claim by the exact formulas and by the paper's.
func byEither(c claim, test func(read func(measure) reading) observation) claim {
	c.theirs, c.ours = test(waitFormula(equation40).of), test(solvedOf)
	return c
}

func sharingWaitClaims(l *lab) []claim {
	lines, w := l.sweep("by-rate-lines"), overall("wait")
	// gap is by what share MQ's wait is above SQ's.
	gap := func(s sweep, read reading) curve {
		return s.under(multiQuantum).curve(rate, read).with(s.under(roundRobin).curve(rate, read), span.excess).defined()
	}
	andSimulated := func(c claim, m measure, at float64) claim {
		c.ours.numbers += fmt.Sprintf("; simulated %s at %v", gap(l.sweep("by-rate"), m.simulated).at(at).percent(), at)
		return c
	}
	saturation := func(id, system, policy string, printed float64) claim {
		at := lines.under(policy).where(rate, 0.5).one(func(p *results.Point) span { return exactly(timeSharingOf(p.Model).Saturation()) })
		return claim{id: id, statement: fmt.Sprintf("%s saturates at an arrival rate of %v (figure 1).", system, printed), printed: digits(printed, 3),
			ours: observe(at.roundsTo(printed, 0.001), "%.4f, by the paper's own formula for the load", at.mid)}
	}
	return []claim{
		andSimulated(byEither(claim{id: "light-load", statement: "Below a rate of 0.6, MQ's mean wait is very close to SQ's (figure 1; within 10%)."},
			func(read func(measure) reading) observation {
				c := gap(lines, read(w)).within(0, 0.59)
				return observe(c.all(func(g span) answer { return g.between(-0.1, 0.1) }), "%s", c.spread())
			}), w, 0.5),
		andSimulated(byEither(claim{id: "heavy-load", statement: "At a rate of 0.8 it is about 0.8 of SQ's (figure 1).", printed: "0.8"},
			func(read func(measure) reading) observation {
				g := gap(lines, read(w)).at(0.8)
				return observe(g.plus(exactly(1)).roundsTo(0.8, 0.1), "%s, or %s", g.plus(exactly(1)), g.percent())
			}), w, 0.8),
		saturation("saturation-sq", "SQ", roundRobin, 0.887),
		saturation("saturation-mq", "MQ", multiQuantum, 0.954),
		andSimulated(byEither(claim{id: "short-jobs", statement: "Jobs of one quantum wait less under SQ at low rates, and under MQ at high rates (figure 2)."},
			func(read func(measure) reading) observation {
				c := gap(lines, read(w.by(1)))
				return observe(every(c.at(0.1).positive(), exactly(0).above(c.last().span)), "MQ is %s at 0.1, and better from %s", c.at(0.1).percent(), digits(c.crossing().mid, 2))
			}), w.by(1), 0.1),
		andSimulated(byEither(claim{id: "long-jobs", statement: "Jobs of three quanta wait less under MQ at every rate (figure 2)."},
			func(read func(measure) reading) observation {
				c := gap(lines, read(w.by(3)))
				return observe(c.all(exactly(0).above), "MQ is %s", c.spread())
			}), w.by(3), 0.1),
	}
}

func sharingCostClaims(l *lab) []claim {
	bySwap, byWeight, cost := l.sweep("cost-by-swap-time-lines"), l.sweep("cost-by-weighting-lines"), overall("cost")
	// each tests SQ and MQ alike.
	each := func(c claim, s sweep, test func(costs func(parameter, float64) curve) observation) claim {
		return byEither(c, func(read func(measure) reading) observation {
			under := func(policy string) observation {
				return test(func(p parameter, v float64) curve { return s.under(policy).where(p, v).curve(quantum, read(cost)) })
			}
			sq, mq := under(roundRobin), under(multiQuantum)
			return observe(every(sq.answer, mq.answer), "SQ: %s. MQ: %s", sq.numbers, mq.numbers)
		})
	}
	best := func(c curve) string {
		if c.least().x == c.last().x {
			return fmt.Sprintf("%v or more", c.last().x)
		}
		return fmt.Sprint(c.least().x)
	}
	unweighted := l.sweep("cost-by-weighting").where(costRate, 0)
	one := unweighted.under(roundRobin).where(quantum, 1)
	return []claim{
		each(claim{id: "best-is-zero", statement: "With no swap time, the smaller the quantum the lower the cost (figure 3)."}, bySwap,
			func(costs func(parameter, float64) curve) observation {
				c := costs(overhead, 0)
				return observe(c.rises(), "%s as the quantum goes from %v to %v", c.ends(), c.first().x, c.last().x)
			}),
		each(claim{id: "least-quantum", statement: "With a swap time, too small a quantum saturates the system (figure 3; swap time 0.02)."}, bySwap,
			func(costs func(parameter, float64) curve) observation {
				c := costs(overhead, 0.02)
				return observe(fact(c.first().x > c[0].x), "stable from %v", c.first().x)
			}),
		each(claim{id: "best-quantum", statement: "Above that, one quantum usually has the least cost (figure 5; at each of the three rates)."}, l.sweep("cost-by-rate-lines"),
			func(costs func(parameter, float64) curve) observation {
				inside := func(c curve) answer { return fact(c.least().x > c.first().x && c.least().x < c.last().x) }
				a, b, c := costs(rate, 0.5), costs(rate, 0.7), costs(rate, 0.9)
				return observe(every(inside(a), inside(b), inside(c)), "%s, %s and %s", best(a), best(b), best(c))
			}),
		each(claim{id: "best-depends", statement: "The best quantum depends much on the weighting factor (figure 4; by half or more between a = 5 and a = 0)."}, byWeight,
			func(costs func(parameter, float64) curve) observation {
				return observe(fact(costs(costRate, 0).least().x >= 1.5*costs(costRate, 5).least().x),
					"%s at a = 5, %s at 1, %s at 0", best(costs(costRate, 5)), best(costs(costRate, 1)), best(costs(costRate, 0)))
			}),
		{id: "unweighted", statement: "At a = 0 the cost is the mean wait (figure 4).",
			ours: observe(unweighted.curve(quantum, func(p *results.Point) span { return cost.solved(p).excess(overall("wait").solved(p)) }).all(nothing),
				"for SQ at a quantum of 1, %s and %s; simulated %s", one.one(cost.solved), one.one(overall("wait").solved), one.one(cost.simulated))},
	}
}

func raschClaims(l *lab) []claim {
	s, w := l.sweep("rasch"), overall("wait")
	gap := func(swap float64) curve {
		at := s.where(overhead, swap)
		return byK(at.where(swapsLast, 0), w, solvedOf).with(byK(at.where(swapsLast, 1), w, waitFormula(rasch).of), span.minus)
	}
	free, costly := gap(0), gap(0.05)
	his := s.where(overhead, 0).where(swapsLast, 1)
	reconstructed, simulated := his.one(waitFormula(rasch).of(w.by(6))), his.one(w.by(6).simulated)
	return []claim{
		{id: "rasch-first-pass", statement: "Rasch's W(1) is the paper's with no swap time, and not with one (figure 6; his formula is our reconstruction).",
			ours: observe(every(nothing(free.at(1)), costly.at(1).positive()), "they differ by %s and by %s", digits(math.Round(free.at(1).mid/rounding)*rounding, 4), costly.at(1))},
		{id: "rasch-long-jobs", statement: "The two part more for long jobs, and more with a swap time (figure 6).",
			ours: observe(every(free.rises(), costly.rises(), costly.with(free, span.minus).all(span.positive)), "at k = 10, by %s without and %s with", free.at(10), costly.at(10))},
		{id: "rasch-too-low", statement: "Later passes meet a longer queue than Rasch assumes, so his W(k) is too low even with no swap time (k = 6).",
			ours: observe(simulated.above(reconstructed), "his %s; simulated %s", reconstructed, simulated)},
	}
}

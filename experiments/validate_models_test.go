package experiments_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A drawer writes random parts of a model.
type drawer struct{ *rand.Rand }

func (d drawer) between(low, high float64) float64 {
	return float64(int(100*(low+(high-low)*d.Float64()))) / 100
}

func (d drawer) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

// exponential is spelt in every way that there is.
func (d drawer) exponential(mean float64) string {
	return fmt.Sprintf(d.oneOf("{mean: %v}", "{dist: erlang, k: 1, mean: %v}", "{dist: gamma, scv: 1, mean: %v}",
		"{dist: weibull, shape: 1, mean: %v}", "{dist: hyperexp, means: [%v]}"), mean)
}

func (d drawer) poisson() string { return d.exponential(d.between(0.5, 2)) }

func (d drawer) mixed() string {
	return d.oneOf(d.poisson(), fmt.Sprintf("{dist: hyperexp, mean: %v, scv: %v}", d.between(0.5, 2), d.between(1.2, 3)))
}

func (d drawer) phased() string {
	return d.oneOf(d.mixed(), d.mixed(), fmt.Sprintf("{dist: erlang, k: %d, mean: %v}", 2+d.IntN(2), d.between(0.5, 2)))
}

func (d drawer) light() string {
	mean := d.between(0.5, 2)
	return d.oneOf(d.phased(), fmt.Sprint(mean),
		fmt.Sprintf("{dist: gamma, mean: %v, scv: %v}", mean, d.between(0.2, 2)),
		fmt.Sprintf("{dist: weibull, mean: %v, shape: %v}", mean, d.between(1.1, 3)),
		fmt.Sprintf("{dist: uniform, min: 0.2, max: %v}", mean),
		fmt.Sprintf("{dist: pareto, shape: 1.5, min: 0.3, max: %v}", 4*mean),
		fmt.Sprintf("{dist: discrete, values: [0, 0.6, %v], weights: [1, 2, 3]}", mean))
}

func (d drawer) general() string {
	if d.IntN(6) > 0 {
		return d.light()
	}
	return d.oneOf("{dist: lognormal, mean: 1, scv: 0.6}", "{dist: geometric, mean: 1.5}")
}

func (d drawer) count() string {
	return d.oneOf("1", "3", "{dist: geometric, mean: 2.5}", "{dist: geometric, mean: 4, max: 6}", "{dist: discrete, values: [1, 3, 6]}")
}

func (d drawer) cycles(service func() string) string {
	if d.IntN(3) == 0 {
		return d.oneOf("service: "+service(), "service: "+service()+", cycle_count: "+d.count())
	}
	var cycles []string
	for range d.IntN(3) {
		cycles = append(cycles, fmt.Sprintf("{service: %s, continue: %s}", service(), d.oneOf("1", "0.7")))
	}
	return fmt.Sprintf("cycles: [%s]", strings.Join(append(cycles, fmt.Sprintf("{service: %s, continue: %s}", service(), d.oneOf("0", "0.4"))), ", "))
}

func (d drawer) overhead(kinds ...string) string {
	return fmt.Sprintf("overhead: %s, overhead_on: %s", d.oneOf("0", "0.03", "0.06"), d.oneOf(kinds...))
}

func (d drawer) priority() string { return fmt.Sprintf(", priority: %d", d.IntN(3)) }
func (d drawer) weight() string   { return fmt.Sprintf(", weight: %d", 1+d.IntN(3)) }

// model has from one to most classes, and a quantum, which under any policy defines k.
func (d drawer) model(station string, most int, arrival, class func() string) string {
	var classes []string
	for range 1 + d.IntN(most) {
		classes = append(classes, fmt.Sprintf("{arrival: %s, %s}", arrival(), class()))
	}
	return fmt.Sprintf("{station: {quantum: %v, %s}, load: %v, measure: {by_k: 3, cost_rate: %s}, classes: [%s]}",
		d.between(0.3, 0.9), station, d.between(0.3, 0.65), d.oneOf("0", "0.8", "-0.05"), strings.Join(classes, ", "))
}

// families draws, for each formula, a model that it or a special case of it fits.
func (d drawer) families() map[string]func() string {
	unit := func() string { return "service: " + d.exponential(1) }
	general := func() string { return "service: " + d.general() }
	ranked := func() string { return general() + d.priority() }
	servers := func() string { return fmt.Sprintf(", servers: %d", 1+d.IntN(3)) }
	anyOverhead := func() string { return d.overhead("turn", "quantum", "switch", "preemption") }
	return map[string]func() string{
		"SQ": func() string {
			return d.model("policy: round_robin, "+d.overhead("turn", "quantum"), 2, d.poisson, unit)
		},
		"MQ": func() string { return d.model("policy: multi_quantum, "+d.overhead("turn"), 2, d.poisson, unit) },
		"round robin as": func() string {
			return d.model("policy: round_robin, "+d.overhead("turn", "quantum", "preemption"), 3, d.poisson,
				func() string { return "service: " + d.light() + d.priority() + d.weight() })
		},
		"cyclic priority": func() string {
			return d.model("policy: priority, "+d.overhead("turn", "quantum", "preemption"), 3, d.poisson, func() string {
				if d.IntN(3) == 0 {
					return d.cycles(func() string { return fmt.Sprint(d.between(0.3, 1)) }) + d.priority()
				}
				return d.cycles(d.general) + d.priority()
			})
		},
		"response times": func() string {
			return d.model("policy: fcfs", 3, d.poisson, func() string { return d.cycles(func() string { return d.exponential(0.4) }) })
		},
		"on m servers": func() string {
			return d.model("policy: priority, servers: 3", 4, d.poisson, func() string { return unit() + d.priority() })
		},
		"M/M/m": func() string {
			return d.model(d.oneOf("policy: fcfs", "policy: fcfs", "policy: round_robin, insert: top", "policy: ps")+servers()+
				d.oneOf("", ", capacity: 9", ", capacity: 7, when_full: wait"), 2, d.poisson, func() string { return unit() + ", slots: 2" })
		},
		"loss formula": func() string {
			return d.model(d.oneOf("policy: fcfs", "policy: sjf", "policy: srpt", "policy: priority")+", servers: 3, capacity: "+
				d.oneOf("2", "3")+", "+anyOverhead(), 2, d.poisson, ranked)
		},
		"Pollaczek":         func() string { return d.model("policy: fcfs, "+anyOverhead(), 2, d.poisson, general) },
		"Cobham":            func() string { return d.model("policy: priority, "+anyOverhead(), 4, d.poisson, ranked) },
		"preemptive-resume": func() string { return d.model("policy: preemptive_priority", 4, d.poisson, ranked) },
		"GI/M/1": func() string {
			return d.model(d.oneOf("policy: fcfs", "policy: fcfs", "policy: ps", "policy: multi_quantum"), 1, d.general, unit)
		},
		"processor sharing": func() string {
			return d.model("policy: ps"+servers()+d.oneOf("", ", capacity: 5"), 2, d.poisson, general)
		},
		"weighted": func() string {
			return d.model("policy: ps", 3, d.poisson, func() string { return "service: " + d.mixed() + d.weight() })
		},
		"Markov": func() string {
			return d.model("policy: ps, capacity: 6, reserve: "+d.oneOf("true", "false")+servers(), 2, d.phased,
				func() string { return "service: " + d.phased() + d.weight() + d.oneOf("", ", slots: 1") })
		},
	}
}

// Least-attained defines a policy of its own, and compares it with round robin
// on the same jobs. It uses only what any program can import.
package main

import (
	"cmp"
	"context"
	"log"
	"os"
	"slices"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/scheduler"
)

// leastAttained gives the next quantum to the job that has had the least service.
type leastAttained struct {
	quantum float64
	ready   []scheduler.Job // the next to run is last
}

func (p *leastAttained) Add(j scheduler.Job) {
	at, _ := slices.BinarySearchFunc(p.ready, j, func(a, b scheduler.Job) int {
		return cmp.Or(cmp.Compare(b.Attained(), a.Attained()), cmp.Compare(b.Number(), a.Number()))
	})
	p.ready = slices.Insert(p.ready, at, j)
}

func (p *leastAttained) Next() (j scheduler.Job, turn float64) {
	last := len(p.ready) - 1
	j, p.ready = p.ready[last], p.ready[:last]
	return j, p.quantum
}

func newLeastAttained(s scheduler.Settings) scheduler.Policy {
	return &leastAttained{quantum: s.Quantum}
}

const file = `
name: Least attained service against round robin
station: {quantum: 0.25}
classes:
  - {name: jobs, arrival: {rate: 0.7}, service: {dist: hyperexp, mean: 1, scv: 8}}
sweep:
  station.policy: [round_robin, least_attained]
`

func main() {
	spec, err := model.Read("the model", strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	results, err := experiments.Run(context.Background(), spec, experiments.Options{
		Policies: map[string]scheduler.Factory{"least_attained": newLeastAttained},
	})
	if err == nil {
		err = results.WriteTable(os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
}

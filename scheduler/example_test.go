package scheduler_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/scheduler"
)

// lastFirst serves the latest arrival to its end.
type lastFirst struct{ stack []scheduler.Job }

func (p *lastFirst) Add(j scheduler.Job) { p.stack = append(p.stack, j) }

func (p *lastFirst) Next() (j scheduler.Job, turn float64) {
	j, p.stack = p.stack[len(p.stack)-1], p.stack[:len(p.stack)-1]
	return j, math.Inf(1)
}

// The order of service changes the spread of the sojourn, and not its mean.
func ExamplePolicy() {
	spec, err := model.Read("example", strings.NewReader(`
classes: [{name: jobs, arrival: {rate: 0.5}, service: {mean: 1}}]
sweep: {station.policy: [fcfs, last_first]}`))
	if err != nil {
		log.Fatal(err)
	}
	r, err := experiments.Run(context.Background(), spec, experiments.Options{
		Policies: map[string]scheduler.Factory{"last_first": func(scheduler.Settings) scheduler.Policy { return new(lastFirst) }},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range r.Points {
		mean, _ := p.Figure("jobs", "sojourn", 0)
		sd, _ := p.Figure("jobs", "sojourn_sd", 0)
		fmt.Printf("%s: mean %.1f, sd %.0f\n", p.Values[0], mean.Mean, sd.Mean)
	}
	// Output:
	// fcfs: mean 2.0, sd 2
	// last_first: mean 2.0, sd 3
}

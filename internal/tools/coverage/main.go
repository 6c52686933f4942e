// Coverage counts how often Quanta's 95% intervals hold the true value.
//
//	go run ./internal/tools/coverage [-seeds 1000]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"strconv"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

// A question is a figure that has an exact formula.
type question struct {
	name, metric, model string
	precision           float64 // one that the first ten replications seldom reach
}

var questions = []question{
	{"M/M/1 at 0.5", "sojourn", "classes: [{name: a, arrival: {rate: 0.5}, service: {mean: 1}}]", 0.005},
	{"M/M/1 at 0.9", "sojourn", "classes: [{name: a, arrival: {rate: 0.9}, service: {mean: 1}}]", 0.03},
	{"M/M/2/5", "loss", "{station: {servers: 2, capacity: 5}, classes: [{name: a, arrival: {rate: 3}, service: {rate: 2}}]}", 0.01},
	{"SQ round robin", "sojourn",
		"{station: {policy: round_robin, quantum: 0.5, overhead: 0.05}, classes: [{name: a, arrival: {rate: 0.6}, service: {mean: 1}}]}", 0.01},
}

func main() {
	seeds := flag.Int("seeds", 1000, "run each model with the seeds from 1 to this")
	flag.Parse()
	rows := [][]string{{"model", "metric", "held, fixed length", "precision", "held, to that precision", "mean replications"}}
	for _, q := range questions {
		fixed, _, errFixed := q.cover(*seeds, nil)
		precise, replications, errPrecise := q.cover(*seeds, map[string]string{"run.precision": text.Number(q.precision)})
		if err := errors.Join(errFixed, errPrecise); err != nil {
			log.Fatal(err)
		}
		rows = append(rows, []string{q.name, q.metric, fmt.Sprintf("%.1f%%", 100*fixed), text.Number(q.precision),
			fmt.Sprintf("%.1f%%", 100*precise), fmt.Sprintf("%.0f", replications)})
	}
	fmt.Print(text.Grid(rows))
}

// cover returns the share of seeds whose interval holds the formula's value, and their mean replications.
func (q question) cover(seeds int, settings map[string]string) (share, replications float64, err error) {
	spec, err := model.Read(q.name, strings.NewReader(q.model))
	if err != nil {
		return 0, 0, err
	}
	for key, value := range settings {
		err = errors.Join(err, spec.Set(key, value))
	}
	for seed := 1; seed <= seeds; seed++ {
		if err := errors.Join(err, spec.Set("run.seed", strconv.Itoa(seed))); err != nil {
			return 0, 0, err
		}
		r, err := experiments.Run(context.Background(), spec, experiments.Options{})
		if err != nil {
			return 0, 0, err
		}
		f, _ := r.Points[0].Figure(results.All, q.metric, 0)
		if f.TheoryKind != results.Exact {
			return 0, 0, fmt.Errorf("%s: no exact %s", q.name, q.metric)
		}
		if f.Low <= f.Theory && f.Theory <= f.High {
			share++
		}
		replications += float64(r.Points[0].Replications)
	}
	return share / float64(seeds), replications / float64(seeds), nil
}

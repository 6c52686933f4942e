package experiments_test

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/results"
)

var (
	modelsToDraw = flag.Int("models", 4, "random models for each formula")
	modelJobs    = flag.Int("model-jobs", 6000, "jobs in a replication of a random model")
	alarmSeeds   = flag.Int("seeds", 6, "validations of each model that must not raise a false alarm")
)

func validated(t *testing.T, text string, settings ...string) *results.Validation {
	t.Helper()
	v, err := experiments.Validate(t.Context(), modelOf(t, text, settings...), experiments.ValidateOptions{})
	require.NoError(t, err, text)
	return v
}

func TestEveryFormulaAgreesWithTheSimulationOfRandomModels(t *testing.T) {
	d := drawer{rand.New(rand.NewPCG(4, 4))}
	families := d.families()
	for _, name := range slices.Sorted(maps.Keys(families)) {
		tested := 0
		for i := range *modelsToDraw {
			text := families[name]()
			v := validated(t, text, fmt.Sprint("run.jobs=", *modelJobs), "run.replications=24", "run.warmup=500", fmt.Sprint("run.seed=", i))
			for _, c := range v.Checks {
				// One validation allows for its own figures; six standard errors allow for all of them together.
				assert.False(t, c.Verdict == results.Differs && !(math.Abs(c.Distance) < 6), "%s.%s at %d is %v, not %v\n%s", c.Class, c.Metric, c.K, c.Mean, c.Theory, text)
				if c.CouldMiss > 0 && c.CouldMiss < 0.25 && strings.Contains(c.Formula, name) {
					tested++
				}
			}
		}
		assert.Greater(t, tested, *modelsToDraw, "figures of %s that were tested to 25%%", name)
	}
}

// The cases in which Student's interval alone misses too often.
var awkward = map[string]string{
	"ordinary":         `{classes: [{arrival: {rate: 0.7}, service: {mean: 1}}], run: {jobs: 5000}}`,
	"too short":        `{classes: [{arrival: {rate: 0.95}, service: {mean: 1}}], run: {jobs: 3000}}`,
	"biased":           `{classes: [{arrival: {rate: 0.6}, service: {mean: 1}}], run: {jobs: 150, replications: 300}}`,
	"few replications": `{station: {capacity: 7}, classes: [{arrival: {rate: 0.5}, service: {mean: 1}}], run: {jobs: 4000, replications: 5}}`,
	"rare losses":      `{station: {capacity: 18}, classes: [{arrival: {rate: 0.7}, service: {mean: 1}}], run: {jobs: 5000}}`,
	"rare waits":       `{station: {servers: 30}, classes: [{arrival: {rate: 17}, service: {mean: 1}}], run: {jobs: 5000}}`,
	"nearly constant":  `{classes: [{arrival: {rate: 0.002}, service: 1}], run: {jobs: 3000}}`,
	"no variance":      `{station: {servers: 2, capacity: 2}, classes: [{arrival: {rate: 1}, service: 0.7}], run: {jobs: 2000}}`,
	"lognormal":        `{classes: [{arrival: {rate: 0.5}, service: {dist: lognormal, mean: 1, scv: 8}}], run: {jobs: 5000}}`,
	"pareto":           `{load: 0.4, classes: [{arrival: {rate: 1}, service: {dist: pareto, shape: 2.5, min: 1}}], run: {jobs: 5000}}`,
	"rare giant":       `{classes: [{arrival: {rate: 0.4}, service: {mean: 1}}, {arrival: {rate: 0.0001}, service: 500}], run: {jobs: 5000}}`,
	"sparse k": `{station: {policy: round_robin, quantum: 0.5}, measure: {by_k: 25},
	  classes: [{arrival: {rate: 0.1}, service: {mean: 1}}], run: {jobs: 4000}}`,
	"sparse cycles": `{measure: {by_k: 20}, run: {jobs: 3000},
	  classes: [{arrival: {rate: 0.2}, service: {mean: 1}, cycle_count: {dist: geometric, mean: 2.5}}]}`,
	"sparse and steady": `{station: {quantum: 0.1}, measure: {by_k: 40}, classes: [{arrival: {rate: 0.02}, service: {mean: 1}}], run: {jobs: 5000}}`,
	"ten priorities": `{station: {policy: priority, servers: 2}, load: 0.8, run: {jobs: 6000}, classes: [` + func() string {
		var classes []string
		for i := range 10 {
			classes = append(classes, fmt.Sprintf("{priority: %d, arrival: {rate: 1}, service: {mean: 1}}", i))
		}
		return strings.Join(classes, ", ")
	}() + `]}`,
}

// With -seeds 1000 -v this measures the rate for each case.
func TestTrueFormulasFailAtMostOneRunInAHundred(t *testing.T) {
	// most is the count that a rate of 1% passes once in a thousand tries.
	most := func(runs int) int { return int(0.01*float64(runs) + 3.1*math.Sqrt(0.01*float64(runs)) + 1.5) }
	total := 0
	for _, name := range slices.Sorted(maps.Keys(awkward)) {
		failed, tested, causes := 0, 0, map[string]int{}
		for seed := range *alarmSeeds {
			v := validated(t, awkward[name], fmt.Sprint("run.seed=", seed))
			if v.Err() != nil {
				failed++
			}
			for _, c := range v.Checks {
				if c.Verdict == results.Differs {
					causes[c.Metric]++
				} else if c.CouldMiss > 0 {
					tested++
				}
			}
		}
		t.Logf("%-18s %d of %d runs failed; %d figures tested in each %v", name, failed, *alarmSeeds, tested / *alarmSeeds, causes)
		assert.LessOrEqual(t, failed, most(*alarmSeeds), name)
		total += failed
	}
	assert.LessOrEqual(t, total, most(len(awkward)**alarmSeeds))
}

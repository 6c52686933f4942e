package experiments_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASmallSpreadAboutALargeMeanKeepsItsDigits(t *testing.T) {
	p := simulated(t, `{station: {capacity: 1}, run: {jobs: 5000}, measure: {by_k: 1},
	  classes: [{name: a, arrival: {mean: 1e8}, service: {dist: uniform, min: 1e8, max: 100000001}}]}`).Points[0]
	for k := range 2 {
		f, _ := p.Figure("a", "sojourn_sd", k)
		assert.InDelta(t, 1/math.Sqrt(12), f.Mean, 4.5*f.StdErr)
		assert.InEpsilon(t, 1/math.Sqrt(12), f.Theory, 1e-12)
	}
}

func TestWhereNobodyWaitsRoundingLeavesNoCost(t *testing.T) {
	p := simulated(t, `{station: {policy: ps, servers: 3, capacity: 3}, measure: {cost_rate: 0.5, by_k: 1}, run: {seed: 3},
	  classes: [{name: a, arrival: {rate: 1}, service: {mean: 1}}]}`).Points[0]
	byK, _ := p.Figure("a", "wait", 1)
	assert.Equal(t, []float64{0, 0, 0}, []float64{figureAt(t, p, "a", "cost").Low, figureAt(t, p, "a", "cost").High, byK.High})
}

// The second job leaves after 60 million arrivals, which would count as starving if later jobs could pass it.
func TestAJobThatNobodyPassesIsNotStarving(t *testing.T) {
	p := simulated(t, `{station: {capacity: 2}, run: {jobs: 2, warmup: 0, replications: 1}, classes: [{name: a, arrival: 1, service: 3e7}]}`).Points[0]
	assert.InDelta(t, (3e7+6e7-1)/2, figureAt(t, p, "a", "sojourn").Mean, 1e-6)
}

package main

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/scheduler"
)

// A job of at most one quantum is the best class of a non-preemptive priority
// queue, so Cobham's formula gives its wait.
func TestAOneQuantumJobWaitsAsCobhamSays(t *testing.T) {
	spec, err := model.Read("test", strings.NewReader(`{station: {policy: least_attained, quantum: 0.5}, measure: {by_k: 1},
classes: [{name: a, arrival: {rate: 0.7}, service: {mean: 1}}], run: {jobs: 20000}}`))
	require.NoError(t, err)
	r, err := experiments.Run(t.Context(), spec, experiments.Options{Policies: map[string]scheduler.Factory{"least_attained": newLeastAttained}})
	require.NoError(t, err)

	const rate, q = 0.7, 0.5
	done := -math.Expm1(-q) // the chance that a turn is a job's last, and a turn's mean
	residual := rate / done * (done - q*math.Exp(-q))
	wait, _ := r.Points[0].Figure("a", "wait", 1)
	assert.InDelta(t, residual/(1-rate*done), wait.Mean, 4.5*wait.StdErr)
}

package theory_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
	"github.com/quanta-sim/quanta/theory"
)

// A geometric sum of exponential cycles is exponential, so the queue is M/M/1.
func TestCyclesServedTogether(t *testing.T) {
	spec, err := model.Read("model", strings.NewReader(`
station: {capacity: 1, when_full: wait}
classes: [{arrival: {rate: 0.75}, service: {mean: 0.25}, cycle_count: {dist: geometric, mean: 4}}]`))
	require.NoError(t, err)
	points, err := spec.Points(model.Options{})
	require.NoError(t, err)
	solution, err := theory.Solve(t.Context(), points[0].Model, theory.Options{})
	require.NoError(t, err)
	p := results.Point{Figures: solution.Figures}
	for metric, want := range map[string]float64{"sojourn": 4, "sojourn_sd": 4, "wait": 3, "admission_wait": 3, "first_wait": 0, "turns": 4} {
		f, _ := p.Figure(results.All, metric, 0)
		assert.InDelta(t, want, f.Theory, 1e-9, metric)
	}
}

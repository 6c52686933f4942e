package experiments_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/examples"
	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

// modelOf reads a model, or the example of that name, and applies settings such as "load=0.5".
func modelOf(t testing.TB, text string, settings ...string) *model.Spec {
	t.Helper()
	if example, err := examples.Text(text); err == nil {
		text = example
	}
	spec, err := model.Read("test", strings.NewReader(text))
	require.NoError(t, err)
	for _, s := range settings {
		key, value, _ := strings.Cut(s, "=")
		require.NoError(t, spec.Set(key, value))
	}
	return spec
}

func simulated(t testing.TB, text string, settings ...string) *results.Results {
	t.Helper()
	r, err := experiments.Run(t.Context(), modelOf(t, text, settings...), experiments.Options{})
	require.NoError(t, err)
	return r
}

func figureAt(t testing.TB, p results.Point, class, metric string) results.Figure {
	t.Helper()
	f, ok := p.Figure(class, metric, 0)
	require.True(t, ok, "%s.%s", class, metric)
	return f
}

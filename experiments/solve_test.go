package experiments_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/internal/reference"
	"github.com/quanta-sim/quanta/results"
)

func TestSolveGivesTheReferenceValues(t *testing.T) {
	for _, c := range reference.Cases(t, "steady", "textbook") {
		t.Run(c.Name, func(t *testing.T) {
			r, err := experiments.Solve(t.Context(), c.Spec(t), experiments.Options{})
			if c.Source != "formula" {
				require.ErrorIs(t, err, experiments.ErrInput)
				assert.ErrorContains(t, err, "quanta run")
				return
			}
			require.NoError(t, err)
			for _, want := range c.Expect {
				got, _ := r.Points[0].Figure(want.Class, want.Metric, want.K)
				assert.InEpsilon(t, want.Value, got.Theory, 1e-10, "%+v", want)
				assert.Equal(t, results.Exact, got.TheoryKind)
				assert.NotEmpty(t, got.Formula)
			}
		})
	}
}

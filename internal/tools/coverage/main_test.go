package main

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/internal/text"
)

// A tenth of the jobs and four times the width keep this quick.
func TestIntervalsHoldTheTruthNineteenTimesInTwenty(t *testing.T) {
	const seeds = 80
	near := func(share, trials float64, about string) {
		assert.InDelta(t, 0.95, share, 3.5*math.Sqrt(0.95*0.05/trials), about)
	}
	sum, trials := 0.0, 0.0
	for _, q := range questions {
		for _, settings := range []map[string]string{{"run.jobs": "10000"}, {"run.jobs": "10000", "run.precision": text.Number(4 * q.precision)}} {
			share, _, err := q.cover(seeds, settings)
			require.NoError(t, err)
			near(share, seeds, q.name)
			sum, trials = sum+share*seeds, trials+seeds
		}
	}
	near(sum/trials, trials/2, "all together, where a seed's two runs count as one")
}

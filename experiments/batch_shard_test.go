package experiments

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/internal/metric"
	"github.com/quanta-sim/quanta/model"
)

func TestShardsGetEqualSharesOfEveryPoint(t *testing.T) {
	for points := 1; points <= 12; points++ {
		for shards := 1; shards <= 12; shards++ {
			total, ofFirstPoint := make([]int, shards), make([]int, shards)
			for index := range 10 * shards {
				for point := range points {
					total[shardOf(point, index, points, shards)-1]++
				}
				ofFirstPoint[shardOf(0, index, points, shards)-1]++
				require.LessOrEqual(t, slices.Max(total)-slices.Min(total), 1, "%d points, %d shards", points, shards)
			}
			require.Positive(t, slices.Min(ofFirstPoint), "%d points, %d shards", points, shards)
		}
	}
}

// lookahead notes how far a study had got when its first replication finished.
type lookahead struct{ asked, atFirstPut int }

func (l *lookahead) Get(_, index int) (*metric.Replication, error) {
	l.asked = index
	return nil, nil
}

func (l *lookahead) Put(*metric.Replication) error {
	if l.atFirstPut < 0 {
		l.atFirstPut = l.asked
	}
	return nil
}

func TestOneShardOfManyKeepsItsWorkersBusy(t *testing.T) {
	spec, err := model.Read("m", strings.NewReader("{classes: [{arrival: 2, service: 1}], run: {jobs: 10, replications: 4000}}"))
	require.NoError(t, err)
	s, err := newStudy(spec, Options{Workers: 4})
	require.NoError(t, err)
	ledger := &lookahead{atFirstPut: -1}
	s.ledger, s.skip = ledger, func(_, index int) bool { return index%1000 != 0 }
	_, err = s.run(t.Context())
	require.NoError(t, err)
	assert.GreaterOrEqual(t, ledger.atFirstPut, 3000, "all four must be handed out before one is waited for")
}

package experiments_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

const storedModel = "{classes: [{name: a, arrival: {rate: 0.5}, service: {mean: 1}}], run: {jobs: 2000}}"

// printed returns all that can be printed of results.
func asText(t *testing.T) func(*results.Results, error) string {
	return func(r *results.Results, err error) string {
		t.Helper()
		require.NoError(t, err)
		var b strings.Builder
		require.NoError(t, r.WriteJSON(&b))
		require.NoError(t, r.WriteTable(&b))
		return fmt.Sprint(b.String(), r.Source, r.Points[0].Sojourns)
	}
}

func TestStoreResumesTowardsAPrecision(t *testing.T) {
	ctx, opts, text := t.Context(), experiments.Options{}, asText(t)
	var notes []string
	st := experiments.Store{Dir: t.TempDir(), Note: func(line string) { notes = append(notes, line) }}
	fine := []string{"sweep.load=[0.3, 0.6]", "run.precision=0.02"}
	plain := simulated(t, storedModel, fine...)
	require.Greater(t, plain.Points[1].Replications, plain.Points[0].Replications)

	text(st.Run(ctx, modelOf(t, storedModel, fine[0], "run.replications=12"), opts))
	assert.Equal(t, text(plain, nil), text(st.Run(ctx, modelOf(t, storedModel, fine...), opts)))
	ran := plain.Points[0].Replications + plain.Points[1].Replications - 24
	assert.Equal(t, []string{fmt.Sprintf("%s: ran %d replications, found 24 stored", st.Dir, ran)}, notes)

	// A smaller request gets what it would get alone, and the store still shows the largest.
	coarse := []string{fine[0], "run.precision=0.2"}
	assert.Equal(t, text(simulated(t, storedModel, coarse...), nil), text(st.Run(ctx, modelOf(t, storedModel, coarse...), opts)))
	assert.Equal(t, text(plain, nil), text(st.Results(ctx, opts)))
	assert.Equal(t, text(st.Run(ctx, modelOf(t, storedModel, fine[0], "run.replications=150"), opts)), text(st.Results(ctx, opts)))
}

func TestShardsAgreeOnAPointThatTurnsOutUnstable(t *testing.T) {
	// Only a run can tell how often the server switches.
	const doubtful = `{station: {policy: multi_quantum, quantum: 0.1, overhead: 0.09}, sweep: {load: [0.3, 0.7, 1.2]},
		classes: [{arrival: {dist: erlang, k: 2, mean: 1}, service: {mean: 1}}], run: {jobs: 1000, replications: 5}}`
	ctx, opts, text, st := t.Context(), experiments.Options{}, asText(t), experiments.Store{Dir: t.TempDir()}
	plain := simulated(t, doubtful)
	require.Contains(t, plain.Points[1].Unstable, "keeps growing")
	for _, number := range []int{3, 1, 2} {
		missing, err := st.Missing(ctx, modelOf(t, doubtful), 3, opts)
		require.NoError(t, err)
		require.Contains(t, missing, number)
		require.NoError(t, st.RunShard(ctx, modelOf(t, doubtful), experiments.Shard{Number: number, Count: 3}, opts))
	}
	assert.Equal(t, text(plain, nil), text(st.Results(ctx, opts)))
}

func TestFingerprintComesFromRealDraws(t *testing.T) {
	const own = "{classes: [{arrival: {rate: 0.5}, service: {dist: own}}], run: {jobs: 500}}"
	drawing := func(d dist.Distribution) experiments.Options {
		return experiments.Options{Distributions: map[string]dist.Distribution{"own": d}}
	}
	before, after := drawing(dist.Uniform{Min: 0, Max: 2}), drawing(dist.Uniform{Min: 0, Max: 2.0000001})
	ctx, text := t.Context(), asText(t)
	old, fresh := experiments.Store{Dir: t.TempDir()}, experiments.Store{Dir: t.TempDir()}
	want := text(old.Run(ctx, modelOf(t, own), before))
	text(fresh.Run(ctx, modelOf(t, own), after))

	_, err := old.Run(ctx, modelOf(t, own), after)
	require.ErrorIs(t, err, experiments.ErrInput)
	require.ErrorContains(t, err, "different random numbers")
	require.ErrorContains(t, fresh.Merge(ctx, []string{old.Dir}, after), "different random numbers")

	// Nothing mixes in a copy.
	copied := experiments.Store{Dir: t.TempDir()}
	require.NoError(t, copied.Merge(ctx, []string{old.Dir}, after))
	assert.Equal(t, want, text(copied.Results(ctx, before)))
}

func ExampleStore() {
	dir, _ := os.MkdirTemp("", "quanta")
	defer func() { _ = os.RemoveAll(dir) }()
	spec, _ := model.Read("m.yaml", strings.NewReader("{classes: [{arrival: 2, service: 1}], run: {jobs: 100}}"))
	ctx, st := context.Background(), experiments.Store{Dir: filepath.Join(dir, "study")}

	_ = st.RunShard(ctx, spec, experiments.Shard{Number: 2, Count: 2}, experiments.Options{})
	r, _ := st.Results(ctx, experiments.Options{})
	fmt.Println(r.Points[0].Replications, r.Partial)

	r, _ = st.Run(ctx, spec, experiments.Options{})
	fmt.Println(r.Points[0].Replications, r.Partial)
	// Output:
	// 5 true
	// 10 false
}

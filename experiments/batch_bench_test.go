package experiments_test

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/experiments"
)

// BenchmarkStoreCost runs 10,000 replications of 100,000 jobs of M/M/1, the
// cheapest model, with and without a store. Both sides go in ten slices that
// take turns, so that a change in the machine's speed falls on both; the stored
// side thus also pays ten times for making a store.
func BenchmarkStoreCost(b *testing.B) {
	var spent [2]time.Duration
	for b.Loop() {
		for turn := range 20 {
			spec := modelOf(b, storedModel, "run.jobs=100000", "run.replications=1000", fmt.Sprint("run.seed=", turn/2))
			side, run := (turn+1)/2%2, experiments.Run // plain, stored, stored, plain, …
			if side == 1 {
				run = experiments.Store{Dir: b.TempDir()}.Run
			}
			start := time.Now()
			_, err := run(b.Context(), spec, experiments.Options{})
			spent[side] += time.Since(start)
			require.NoError(b, err)
		}
	}
	b.ReportMetric(spent[0].Seconds()/float64(b.N), "plain-s")
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "stored/plain")
}

// BenchmarkStoreMemory reads back stores of 10,000 and 100,000 replications, each from five shards.
func BenchmarkStoreMemory(b *testing.B) {
	var stores [2]experiments.Store
	for i, replications := range []string{"10000", "100000"} {
		stores[i].Dir = b.TempDir()
		for shard := range 5 {
			spec := modelOf(b, storedModel, "run.jobs=10", "run.replications="+replications)
			require.NoError(b, stores[i].RunShard(b.Context(), spec, experiments.Shard{Number: shard + 1, Count: 5}, experiments.Options{}))
		}
	}
	var peak [2]uint64
	for b.Loop() {
		for i, st := range stores {
			peak[i] = max(peak[i], peakLiveHeap(func() {
				r, err := st.Results(b.Context(), experiments.Options{})
				require.NoError(b, err)
				require.False(b, r.Partial)
			}))
		}
	}
	b.ReportMetric(float64(peak[0])/1e6, "MB@10k")
	b.ReportMetric(float64(peak[1])/1e6, "MB@100k")
	b.ReportMetric(float64(peak[1])/float64(peak[0]), "100k/10k")
}

// peakLiveHeap returns the most bytes that any of a stream of collections found in use during work.
func peakLiveHeap(work func()) (peak uint64) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for {
		select {
		case <-done:
			return peak
		default:
			runtime.GC()
			metrics.Read(sample)
			peak = max(peak, sample[0].Value.Uint64())
		}
	}
}

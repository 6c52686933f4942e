package experiments_test

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/experiments"
)

// BenchmarkReplay replays a sorted CSV file of two classes, at a load of 0.8
// under round robin. The rate counts the reading. The peak of the heap must not
// grow with the rows.
func BenchmarkReplay(b *testing.B) {
	for _, rows := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint("rows=", rows), func(b *testing.B) {
			path := writeSortedTrace(b, rows)
			for _, log := range []io.Writer{nil, io.Discard} {
				b.Run(fmt.Sprint("log=", log != nil), func(b *testing.B) {
					peak := watchHeap()
					for b.Loop() {
						f, err := os.Open(path)
						require.NoError(b, err)
						r, err := experiments.Replay(b.Context(), modelOf(b, unitRoundRobin, "station.quantum=0.1"), f, experiments.ReplayOptions{Log: log})
						require.NoError(b, err)
						require.NoError(b, f.Close())
						require.EqualValues(b, rows, r.Points[0].Schedule.Count)
					}
					b.ReportMetric(float64(rows*b.N)/b.Elapsed().Seconds(), "rows/s")
					b.ReportMetric(float64(peak())/1e6, "peak-MB")
				})
			}
		})
	}
}

func writeSortedTrace(b *testing.B, rows int) string {
	f, err := os.Create(filepath.Join(b.TempDir(), "trace.csv"))
	require.NoError(b, err)
	w, random, now := bufio.NewWriter(f), rand.New(rand.NewPCG(1, 2)), 0.0
	_, _ = w.WriteString("id,class,arrival,size\n") // Flush returns the first error.
	for i := range rows {
		now += random.ExpFloat64()
		_, _ = fmt.Fprintf(w, "%d,%s,%.6f,%.6f\n", i, []string{"gold", "standard"}[random.IntN(2)], now, 0.8*random.ExpFloat64())
	}
	require.NoError(b, w.Flush())
	require.NoError(b, f.Close())
	return f.Name()
}

// watchHeap samples the heap, garbage included, until the function that it returns is called for the peak.
func watchHeap() (peak func() uint64) {
	runtime.GC()
	result := make(chan uint64)
	go func() {
		sample, most := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for ticks := time.Tick(5 * time.Millisecond); ; {
			select {
			case <-ticks:
				metrics.Read(sample)
				most = max(most, sample[0].Value.Uint64())
			case result <- most:
				return
			}
		}
	}()
	return func() uint64 { return <-result }
}

package main

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEveryWorkloadIsAValidModel(t *testing.T) {
	for _, w := range workloads() {
		require.NoError(t, w.simulate("run={jobs: 100, replications: 1, warmup: 0}"), w.name)
	}
}

// BenchmarkJob is for profiling a workload, and shows what a job allocates.
func BenchmarkJob(b *testing.B) {
	for _, w := range workloads() {
		b.Run(w.name, func(b *testing.B) {
			b.ReportAllocs()
			require.NoError(b, w.simulate(fmt.Sprintf("run={jobs: %d, replications: 1, warmup: 0}", b.N)))
		})
	}
}

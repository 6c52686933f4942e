package stats_test

import (
	"fmt"

	"github.com/quanta-sim/quanta/stats"
)

// The means of independent replications give an interval.
func Example() {
	var m stats.Moments
	for _, mean := range []float64{2.11, 2.18, 2.14, 2.20, 2.12} {
		m.Add(mean)
	}
	fmt.Printf("%.2f ± %.2f\n", m.Mean(), m.HalfWidth(0.95))
	// Output: 2.15 ± 0.05
}

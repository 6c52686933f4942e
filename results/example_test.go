package results_test

import (
	"fmt"

	"github.com/quanta-sim/quanta/results"
)

// An estimate prints with only the digits that its interval supports.
func Example() {
	fmt.Println(results.Estimate{Mean: 2.158468, Low: 2.146546, High: 2.170391})
	// Output: 2.158 ± 0.012
}

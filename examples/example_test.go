package examples_test

import (
	"fmt"

	"github.com/quanta-sim/quanta/examples"
)

func Example() {
	fmt.Println(examples.Names()[:2])
	// Output: [limited-rr-loss limited-rr-waiting]
}

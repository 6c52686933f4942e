package dist_test

import (
	"fmt"

	"github.com/quanta-sim/quanta/dist"
)

// A stream's name settles its draws.
func Example() {
	size := dist.BalancedHyperExp(1.2, 2)
	name := dist.StreamName{Seed: 1, Class: "gold", Purpose: "service"}
	first, again := size.Sample(dist.NewStream(name)), size.Sample(dist.NewStream(name))
	fmt.Printf("mean %.1f, scv %.1f, same draw: %v\n", size.Moment(1), dist.SCV(size), first == again)
	// Output: mean 1.2, scv 2.0, same draw: true
}

package sim_test

import (
	"fmt"

	"github.com/quanta-sim/quanta/sim"
)

// Each heartbeat moves a watchdog, which fires only once the beats have stopped.
func Example() {
	cal := sim.New()
	watchdog := cal.NewTimer(1, func() { fmt.Println("silence at", cal.Now()) })
	var beat *sim.Timer
	beat = cal.NewTimer(0, func() {
		fmt.Println("beat at", cal.Now())
		watchdog.Set(cal.Now() + 5)
		if cal.Now() < 4 {
			beat.Set(cal.Now() + 2)
		}
	})
	beat.Set(0)
	cal.Run()
	// Output:
	// beat at 0
	// beat at 2
	// beat at 4
	// silence at 9
}

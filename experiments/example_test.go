package experiments_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
)

// Two lines are offered one erlang, so Erlang's formula loses a fifth of the calls.
func ExampleRun() {
	spec, err := model.Read("example", strings.NewReader(`
station: {servers: 2, capacity: 2}
classes: [{name: calls, arrival: {rate: 1}, service: {mean: 1}}]`))
	if err != nil {
		log.Fatal(err)
	}
	r, err := experiments.Run(context.Background(), spec, experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	loss, _ := r.Points[0].Figure("calls", "loss", 0)
	fmt.Printf("simulated %.2f, %s %.2f\n", loss.Mean, loss.TheoryKind, loss.Theory)
	// Output: simulated 0.20, exact 0.20
}

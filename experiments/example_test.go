package experiments_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/quanta-sim/quanta/dist"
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

// triangle is gonum's triangular distribution from 0 to 3, with its peak at 0.
type triangle struct{}

func (triangle) Sample(s *dist.Stream) float64 { return distuv.NewTriangle(0, 3, 0, s).Rand() }
func (triangle) CDF(x float64) float64         { return distuv.NewTriangle(0, 3, 0, nil).CDF(x) }
func (triangle) Moment(n int) float64          { return 2 * math.Pow(3, float64(n)) / float64((n+1)*(n+2)) }

// The wait of M/G/1 is λE[S²] / 2(1 − ρ), here 0.5 × 1.5.
func ExampleRun_ownDistribution() {
	spec, err := model.Read("example", strings.NewReader("classes: [{arrival: {rate: 0.5}, service: {dist: triangle}}]"))
	if err != nil {
		log.Fatal(err)
	}
	r, err := experiments.Run(context.Background(), spec, experiments.Options{Distributions: map[string]dist.Distribution{"triangle": triangle{}}})
	if err != nil {
		log.Fatal(err)
	}
	wait, _ := r.Points[0].Figure("all", "wait", 0)
	fmt.Printf("simulated %.2f, %s %.2f\n", wait.Mean, wait.TheoryKind, wait.Theory)
	// Output: simulated 0.75, exact 0.75
}

package theory_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/theory"
)

func ExampleSolve() {
	spec, err := model.Read("example", strings.NewReader(`classes: [{name: jobs, arrival: {rate: 0.8}, service: 1}]`))
	if err != nil {
		log.Fatal(err)
	}
	points, err := spec.Points(model.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := theory.Solve(context.Background(), points[0].Model, theory.Options{})
	if err != nil {
		log.Fatal(err)
	}
	f := solution.Figures[0]
	fmt.Printf("%s.%s is %s by %s\n", f.Class, f.Metric, f, f.Formula)
	// Output: jobs.sojourn is 3 by M/G/1 (Pollaczek–Khinchine)
}

func ExampleTimeSharing() {
	t := theory.TimeSharing{Lambda: 1.2, Mu: 2, Quantum: 0.7, Swap: 0.1, Multi: true}
	fmt.Printf("W(6) is %.2f, and %.2f as printed\n", t.Wait(6), t.ApproximateWait(6))
	// Output: W(6) is 5.00, and 4.27 as printed
}

package model_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/quanta-sim/quanta/model"
)

func Example() {
	spec, err := model.Read("mm1.yaml", strings.NewReader(`
classes:
  - {name: web, arrival: {rate: 0.5}, service: {mean: 1}}
sweep:
  station.servers: [1, 2]
`))
	if err != nil {
		log.Fatal(err)
	}
	if err := spec.Set("classes.web.service.mean", "1.5"); err != nil {
		log.Fatal(err)
	}
	points, err := spec.Points(model.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range points {
		fmt.Println(spec.Keys(), p.Values, "load", p.Model.Load())
	}
	// Output:
	// [station.servers] [1] load 0.75
	// [station.servers] [2] load 0.375
}

package experiments_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
)

func ExampleOptimize() {
	spec, err := model.Read("calls", strings.NewReader("classes: [{arrival: {rate: 7}, service: {mean: 1}}]"))
	if err != nil {
		log.Fatal(err)
	}
	best, err := experiments.Optimize(context.Background(), spec, experiments.Search{
		Vary: []string{"station.servers=1..50"}, Minimize: "station.servers", Require: []string{"all.wait<=0.1"},
	}, experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Points[0].Model.Station.Servers, "servers")
	// Output: 10 servers
}

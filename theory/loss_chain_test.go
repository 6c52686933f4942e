package theory_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/theory"
)

// With equal weights and Poisson arrivals the chain has a product form, whatever the sizes' shape.
func TestTheChainGivesTheProductForm(t *testing.T) {
	for _, a := range []float64{0.001, 0.4, 5} {
		s := solve(t, `{station: {policy: ps, capacity: 12}, classes: [
		  {name: a, slots: 2, arrival: {rate: 1}, service: {dist: hyperexp, mean: 1, scv: 6}},
		  {name: b, arrival: {rate: 1}, service: {dist: erlang, k: 2, mean: 1}}]}`, fmt.Sprint("classes.*.service.mean=", a))
		var total, lostA, lostB, jobsA float64
		for i := 0.0; i <= 6; i++ {
			for j := 0.0; 2*i+j <= 12; j++ {
				p := math.Gamma(i+j+1) / math.Gamma(i+1) / math.Gamma(j+1) * math.Pow(a, i+j)
				total, jobsA = total+p, jobsA+i*p
				lostA, lostB = lostA+p*math.Floor((2*i+j)/11), lostB+p*math.Floor((2*i+j)/12)
			}
		}
		assert.InEpsilon(t, lostA/total, s.at("a", "loss", 0), 1e-10, a)
		assert.InEpsilon(t, lostB/total, s.at("b", "loss", 0), 1e-10, a)
		assert.InEpsilon(t, jobsA/total, s.at("a", "in_system", 0), 1e-10, a)
	}
}

func TestTheChainWithRoomToSpare(t *testing.T) {
	for name, settings := range map[string][]string{
		"weighted sharing": {twoClasses, "classes.a.weight=2.5", "classes.*.slots=1", "classes.b.service.mean=0.5"},
		"GI/M/1":           {oneClass, "classes.a.arrival={dist: erlang, k: 3, mean: 2}"},
	} {
		text, settings := settings[0], append(settings[1:], "station.policy=ps")
		want, got := solve(t, text, settings...), solve(t, text, append(settings, "station.capacity=60")...)
		assert.InEpsilon(t, want.at("a", "wait", 0), got.at("a", "wait", 0), 1e-10, name)
		assert.Less(t, got.all("loss"), 1e-20, name)
		assert.Positive(t, got.all("loss"), name)
	}
}

// With reservation a class of one slot is admitted just when one of two is.
func TestReservationEvensTheLosses(t *testing.T) {
	s := solve(t, twoClasses, "station={policy: ps, capacity: 7, reserve: true}", "classes.a.weight=2")
	assert.InEpsilon(t, s.at("a", "loss", 0), s.at("b", "loss", 0), 1e-12)
}

const lossSystem = `{station: {policy: ps, capacity: 10}, classes: [
  {name: a, weight: 2, arrival: {dist: erlang, k: 2, mean: 4}, service: {dist: hyperexp, mean: 1.2, scv: 2}},
  {name: b, arrival: {dist: erlang, k: 2, mean: 4}, service: {dist: hyperexp, mean: 1.2, scv: 2}}]}`

func TestTooManyStatesAreRefused(t *testing.T) {
	for _, setting := range []string{"station.capacity=1e9", "station.capacity=50", "classes.*.arrival.k=1000000", "classes.a.service={dist: erlang, k: 5000, mean: 1}"} {
		_, err := theory.Solve(t.Context(), modelOf(t, lossSystem, setting), theory.Options{})
		require.ErrorContains(t, err, "more than 300,000 states", setting)
	}
	_, err := theory.Solve(t.Context(), modelOf(t, lossSystem, "station.capacity=20"), theory.Options{Quick: true})
	require.ErrorContains(t, err, "more than 10,000 states")
}

func TestSolveStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := theory.Solve(ctx, modelOf(t, lossSystem, "station.capacity=45"), theory.Options{})
	require.ErrorIs(t, err, context.Canceled)
}

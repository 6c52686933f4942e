package experiments

import (
	"slices"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/internal/kernel"
	"github.com/quanta-sim/quanta/internal/station"
	"github.com/quanta-sim/quanta/model"
)

// kindsOf returns a kind for each class. Their levels are set by stationOf.
func kindsOf(m *model.Model) []kernel.Kind {
	kinds := make([]kernel.Kind, len(m.Classes))
	for i, c := range m.Classes {
		kinds[i] = kernel.Kind{Class: i, Name: c.Name, Weight: c.Weight, Slots: int64(c.Slots), Priority: c.Priority, Cyclic: c.Cyclic()}
	}
	return kinds
}

// stationOf describes the model's station in ticks, and ranks the kinds' priorities.
func stationOf(m *model.Model, kinds []kernel.Kind, scale, meanSize float64, opts Options) station.Config {
	s := m.Station
	var priorities []int
	reserve := int64(0)
	for _, k := range kinds {
		priorities = append(priorities, k.Priority)
		if s.Reserve {
			reserve = max(reserve, k.Slots)
		}
	}
	slices.Sort(priorities)
	priorities = slices.Compact(priorities)
	for i := range kinds {
		kinds[i].Level, _ = slices.BinarySearch(priorities, kinds[i].Priority)
	}
	overheadOn := map[model.OverheadOn]kernel.OverheadOn{
		model.OnTurn: kernel.OnTurn, model.OnQuantum: kernel.OnQuantum,
		model.OnSwitch: kernel.OnSwitch, model.OnPreemption: kernel.OnPreemption,
	}
	return station.Config{
		Policy: s.Policy,
		Custom: opts.Policies[s.Policy],
		Setup: kernel.Setup{
			Servers: s.Servers, Quantum: ticks(s.Quantum, scale), Overhead: ticks(s.Overhead, scale),
			OverheadOn: overheadOn[s.OverheadOn], InsertTop: s.Insert == model.Top, Levels: len(priorities), Scale: scale,
		},
		Classes:  len(m.Classes),
		Capacity: int64(s.Capacity), Reserve: reserve, Wait: s.WhenFull == model.Wait, ClassOrder: s.Admit == model.ClassOrder,
		ByK: m.Measure.ByK, Cost: m.Measure.Cost, CostRate: m.Measure.CostRate / scale,
		MeanSize: meanSize * scale,
	}
}

// A system is a model in ticks, ready to be run many times.
type system struct {
	station   station.Config
	workloads []station.Workload
}

func systemOf(m *model.Model, opts Options) system {
	scale, kinds := modelScale(m), kindsOf(m)
	meanSize := m.Load() * float64(m.Station.Servers) / arrivalRate(m)
	sys := system{station: stationOf(m, kinds, scale, meanSize, opts)}
	for i, c := range m.Classes {
		w := station.Workload{Kind: kinds[i], Arrival: dist.Scale(c.Arrival, scale), Count: c.CycleCount}
		if c.Service != nil {
			w.Service = dist.Scale(c.Service, scale)
		}
		for _, cycle := range c.Cycles {
			w.Cycles = append(w.Cycles, station.Cycle{Service: dist.Scale(cycle.Service, scale), Continue: cycle.Continue})
		}
		sys.workloads = append(sys.workloads, w)
	}
	return sys
}

func arrivalRate(m *model.Model) float64 {
	rate := 0.0
	for _, c := range m.Classes {
		rate += c.Rate()
	}
	return rate
}

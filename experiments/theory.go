package experiments

import (
	"context"

	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
	"github.com/quanta-sim/quanta/theory"
)

// solveModel solves a model if a formula fits and is quick.
func solveModel(m *model.Model) theory.Solution {
	solution, _ := theory.Solve(context.Background(), m, theory.Options{Quick: true}) // With no formula there are no figures.
	return solution
}

// addTheory fills the theory columns of the points that were simulated, and adds the formulas' warnings.
func addTheory(r *results.Results) {
	var warnings warningList
	for i := range r.Points {
		p := &r.Points[i]
		if p.Unstable != "" || len(p.Figures) == 0 {
			continue
		}
		solved := solveModel(p.Model)
		warnings.add(r.Keys, p.Values, solved.Warnings...)
		find := finder(solved.Figures)
		for j := range p.Figures {
			f := &p.Figures[j]
			if known := find(f.Class, f.Metric, f.K); known != nil {
				f.Theory, f.TheoryKind, f.Formula = known.Theory, known.TheoryKind, known.Formula
			}
		}
	}
	r.Warnings = append(r.Warnings, warnings.lines()...)
}

// finder indexes figures. Its result is nil for one that is not among them.
func finder(figures []results.Figure) func(class, metric string, k int) *results.Figure {
	type name struct {
		class, metric string
		k             int
	}
	index := make(map[name]*results.Figure, len(figures))
	for i := range figures {
		f := &figures[i]
		index[name{f.Class, f.Metric, f.K}] = f
	}
	return func(class, metric string, k int) *results.Figure { return index[name{class, metric, k}] }
}

package experiments

import (
	"context"
	"math"
	"slices"

	"github.com/quanta-sim/quanta/internal/metric"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
	"github.com/quanta-sim/quanta/stats"
	"github.com/quanta-sim/quanta/theory"
)

// ValidateOptions say what [Validate] tests. The zero value is ready to use.
type ValidateOptions struct {
	Options
	// Formula, if set, is tested instead of Quanta's own. It returns figures for
	// the model at one point, with their Theory and TheoryKind.
	Formula func(m *model.Model) []results.Figure
}

// leastReplications is the fewest that say enough of the variance to test on.
const leastReplications = 5

// Validate simulates a model and tests its formulas against that. A true formula
// fails at most 1% of validations, however many figures it gives.
//
// The error is about the input or the run, as for [Solve] and [Run];
// [results.Validation.Err] has the outcome.
func Validate(ctx context.Context, spec *model.Spec, opts ValidateOptions) (*results.Validation, error) {
	s, err := newStudy(spec, opts.Options)
	if err != nil {
		return nil, err
	}
	claims, notes, err := s.claims(ctx, opts)
	if err != nil {
		return nil, err
	}
	s.bare = true
	raised := false
	for i, p := range s.points {
		if len(claims[i]) == 0 {
			p.target = 0
		} else if p.target < leastReplications {
			p.target, raised = leastReplications, true
		}
	}
	r, err := s.run(ctx)
	if err != nil {
		return nil, err
	}
	if r.Notes = append(r.Notes, notes...); raised {
		r.Warnings = append(r.Warnings, "a test needs at least 5 replications, so that many were run")
	}
	var comparisons []comparison
	for i, p := range s.points {
		if p.unstable == "" && p.summary.replications > 0 {
			comparisons = append(comparisons, comparisonsOf(p, i, r.Points[i].Figures, claims[i])...)
		}
	}
	return &results.Validation{Simulation: r, Checks: judge(comparisons)}, nil
}

// claims returns each point's formula values, and notes on the points that have none.
func (s *study) claims(ctx context.Context, opts ValidateOptions) (claims [][]results.Figure, notes []string, err error) {
	claims = make([][]results.Figure, len(s.points))
	if opts.Formula != nil {
		for i, p := range s.points {
			claims[i] = opts.Formula(p.Model)
		}
		return claims, nil, nil
	}
	grid := make([]model.Point, len(s.points))
	for i, p := range s.points {
		grid[i] = p.Point
	}
	solutions, misfits, err := solveAll(ctx, s.spec, grid, nil)
	for i, solution := range solutions {
		claims[i] = solution.Figures
	}
	return claims, misfits, err
}

// A comparison is a check that is yet to be judged.
type comparison struct {
	results.Check
	id      metric.ID
	sample  *stats.Moments // over the replications
	wait    *stats.Moments // of the same jobs
	missing bool           // some replication had no job to go by
	slack   float64        // the share by which the simulation may be off, noise aside
	jobs    float64        // of the class, in all replications
	sojourn float64        // simulated, for the scale of rounding
}

// comparisonsOf pairs a point's simulated figures with the claims about them.
func comparisonsOf(p *point, index int, simulated, claims []results.Figure) []comparison {
	find, allowances := finder(simulated), newAllowances(p)
	classes := map[string]int{}
	for i, name := range classNames(p.Model) {
		classes[name] = i
	}
	var comparisons []comparison
	claimed := finder(claims)
	for _, claim := range claims {
		name := claim.Metric
		if name == theory.WaitApprox {
			name = metric.Wait.String()
		}
		f := find(claim.Class, name, claim.K)
		repeated := claim.Class == results.All && len(p.Model.Classes) == 1 && claimed(p.Model.Classes[0].Name, claim.Metric, claim.K) != nil
		if f == nil || repeated || math.IsNaN(claim.Theory) || (claim.TheoryKind != results.Exact && claim.TheoryKind != results.Approximate) {
			continue
		}
		class, id := classes[claim.Class], metric.ID(slices.Index(metric.Names[:], name))
		c := &p.summary.classes[class]
		t := comparison{
			Check: results.Check{Point: index, Figure: *f}, id: id, sample: c.sample(id, claim.K), wait: c.sample(metric.Wait, claim.K),
			slack: allowances.of(class, id), jobs: float64(c.arrivals), sojourn: c.values[metric.Sojourn].Mean(),
		}
		t.Metric, t.Theory, t.TheoryKind, t.Formula = claim.Metric, claim.Theory, claim.TheoryKind, claim.Formula
		t.missing = t.sample.Count() < int64(p.summary.replications)
		comparisons = append(comparisons, t)
	}
	return comparisons
}

func (c *classSummary) sample(id metric.ID, k int) *stats.Moments {
	if k == 0 {
		return &c.values[id]
	}
	return &c.byK[k-1][slices.Index(metric.ByK[:], id)]
}

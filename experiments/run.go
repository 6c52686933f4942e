package experiments

import (
	"context"
	"math"
	"slices"

	"github.com/quanta-sim/quanta/internal/describe"
	"github.com/quanta-sim/quanta/internal/fault"
	"github.com/quanta-sim/quanta/internal/metric"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

// Run simulates every point of a model, and sets a formula's value beside each
// figure that has one.
//
// A model with no steady state is an [ErrInput]; in a sweep the point is only
// marked. If ctx ends, Run returns its error together with the results of the
// replications that had finished, marked as partial.
func Run(ctx context.Context, spec *model.Spec, opts Options) (*results.Results, error) {
	s, err := newStudy(spec, opts)
	if err != nil {
		return nil, err
	}
	return s.run(ctx)
}

// A study is the replications of every point of a model.
type study struct {
	spec   *model.Spec
	opts   Options
	points []*point
	pairs  *pairs
	// ledger, if set, has replications that are finished already, and keeps new ones.
	ledger ledger
	// skip, if set, names the replications that are not to be simulated here.
	skip func(point, index int) bool
	// bare leaves the formulas out.
	bare bool
}

// A ledger keeps finished replications. One goroutine calls it.
type ledger interface {
	// Get returns a replication, or nil. Calls ascend by index, then by point.
	Get(point, index int) (*metric.Replication, error)
	// Put keeps a replication as soon as it finishes, so at most window places
	// from the order of Get.
	Put(rep *metric.Replication) error
}

// A point is one model of a study, with what is known of it so far.
type point struct {
	model.Point
	simulator *simulator
	summary   summary
	unstable  string
	target    int // replications to be asked for
	missing   int // of those, how many were neither found nor simulated
}

func newStudy(spec *model.Spec, opts Options) (*study, error) {
	grid, err := spec.Points(opts.modelOptions())
	if err != nil {
		return nil, err
	}
	s := &study{spec: spec, opts: opts, pairs: newPairs(grid)}
	for _, gp := range grid {
		p := &point{Point: gp, simulator: newSimulator(gp.Model, opts), target: firstTarget(gp.Model.Run)}
		p.unstable = overloaded(gp.Model, p.simulator.load)
		s.points = append(s.points, p)
		if opts.Notice != nil && p.unstable == "" && takesEveryTurn(gp.Model) {
			opts.Notice(turnsNotice)
		}
	}
	return s, s.refuseUnstable()
}

// refuseUnstable makes an error of a model that has no steady state and no sweep.
func (s *study) refuseUnstable() error {
	if why := s.points[0].unstable; why != "" && len(s.spec.Keys()) == 0 {
		return fault.Input("%s: %s", s.spec.File(), why)
	}
	return nil
}

// run goes through the replications in stages, since a point that has a
// precision to reach may ask for more after each.
func (s *study) run(ctx context.Context) (*results.Results, error) {
	var err error
	for from := 0; err == nil; {
		to := math.MaxInt
		for _, p := range s.points {
			if p.wants(from) {
				to = min(to, p.target)
			}
		}
		if to == math.MaxInt {
			break
		}
		err = s.runStage(ctx, from, to)
		for _, p := range s.points {
			if p.target == to && p.missing == 0 && err == nil {
				p.target = nextTarget(p)
			}
		}
		from = to
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	if err := s.refuseUnstable(); err != nil {
		return nil, err
	}
	return s.results(), err
}

func (p *point) wants(index int) bool { return p.unstable == "" && index < p.target }

// fold counts a replication. They come in one order whoever ran them, so sums round the same.
func (s *study) fold(p *point, rep *metric.Replication) {
	switch {
	case p.unstable != "":
	case rep == nil:
		p.missing++
	case rep.Unstable != "":
		p.unstable = rep.Unstable
	default:
		p.summary.add(rep)
		s.pairs.add(rep)
	}
}

func (s *study) results() *results.Results {
	r := newResults(s.spec, results.Simulation, s.points[0].Model)
	var warnings warningList
	for _, p := range s.points {
		out := results.Point{Values: p.Values, Model: p.Model, Unstable: p.unstable}
		if p.unstable != "" {
			out.Figures = unstableFigures(p.Model)
			r.Notes = append(r.Notes, describe.Values(r.Keys, p.Values)+": "+p.unstable)
		} else {
			p.summary.report(&out)
			r.Partial = r.Partial || out.Replications < p.target
		}
		r.Points = append(r.Points, out)
		warnings.add(r.Keys, nil, p.Warnings...)
		warnings.add(r.Keys, p.Values, p.advice()...)
	}
	r.Differences, r.Warnings = s.pairs.differences(r.Points), warnings.lines()
	notePolicies(r)
	if !s.bare {
		addTheory(r)
	}
	return r
}

func newResults(spec *model.Spec, method results.Method, first *model.Model) *results.Results {
	return &results.Results{Name: first.Name, Method: method, Keys: spec.Keys(), Source: spec.String()}
}

// notePolicies says so if some of the figures come from an approximation.
func notePolicies(r *results.Results) {
	if slices.ContainsFunc(r.Points, func(p results.Point) bool { return p.Model.Station.Policy == "round_robin_timers" }) {
		r.Warnings = append(r.Warnings, timerNote)
		r.Notes = append(r.Notes, timerNote)
	}
}

const timerNote = "round_robin_timers is an approximation: it estimates timers and runs no quanta; round_robin is exact"

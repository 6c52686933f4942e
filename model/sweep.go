package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/internal/pb"
	"github.com/quanta-sim/quanta/internal/text"
)

// A Point is one combination of a sweep's values.
type Point struct {
	Values   []string // of the swept keys, in the order of [Spec.Keys]
	Model    *Model
	Warnings []string // about settings that have no effect
}

// Options widen what [Spec.Points] accepts. Names are in lower case, with
// underscores between words.
type Options struct {
	// Policies are the names of the caller's own policies.
	Policies []string
	// Distributions are the caller's own, which a model uses as {dist: NAME}.
	Distributions map[string]dist.Distribution
	// Replay says that jobs come from a trace, so that classes need no distributions.
	Replay bool
}

// Keys returns the swept keys.
func (s *Spec) Keys() []string {
	var keys []string
	for _, axis := range s.message().Sweep {
		keys = append(keys, axis.Key)
	}
	return keys
}

// Points checks the model and returns the grid of its sweep, with the last key
// changing fastest. A model without a sweep has one point.
func (s *Spec) Points(opts Options) ([]Point, error) {
	axes, count, err := s.grid()
	if err != nil {
		return nil, err
	}
	points := make([]Point, count)
	for i := range points {
		p, spec, stride := &points[i], s.fork(), count
		for a, axis := range s.msg.Sweep {
			stride /= len(axes[a])
			value := axes[a][i/stride%len(axes[a])]
			p.Values = append(p.Values, value)
			if spec.lacksClassesFor(axis.Key) {
				continue
			}
			if err := spec.set(axis.Key, parseValue(value), s.origins.of(join("sweep", axis.Key))); err != nil {
				return nil, err
			}
		}
		c := checker{spec: spec, opts: opts}
		if p.Model = c.model(); c.err != nil {
			return nil, c.err
		}
		p.Warnings, s.msg.Columns = c.warnings, spec.msg.Columns
		if cells := count * len(p.Model.Classes) * (1 + p.Model.Measure.ByK); cells > maxCells {
			return nil, problem(s.origins.of("sweep"), "the model", "has %s points × classes × (1 + by_k), and the limit is %s",
				text.Count(cells), text.Count(maxCells))
		}
	}
	return points, nil
}

// grid returns the values of each swept key, and the number of combinations.
func (s *Spec) grid() (axes [][]string, count int, err error) {
	count = 1
	for _, axis := range s.message().Sweep {
		path, values := join("sweep", axis.Key), axis.Values
		if axis.Range != nil {
			values, err = expand(axis.Range)
		}
		count *= len(values)
		switch {
		case err != nil:
		case count == 0:
			err = errors.New("is empty")
		case count > maxPoints:
			err = errTooManyPoints
		case word(strings.Split(axis.Key, ".")[0]) == "sweep":
			err = errors.New("cannot be swept")
		}
		if err != nil {
			return nil, 0, problem(s.origins.of(path), path, "%v", err)
		}
		axes = append(axes, values)
	}
	return axes, count, nil
}

var errTooManyPoints = fmt.Errorf("takes the sweep past the limit of %s points", text.Count(maxPoints))

func expand(r *pb.Range) ([]string, error) {
	from, to := r.GetFrom(), r.GetTo()
	count := float64(r.GetPoints())
	step := (to - from) / max(1, count-1)
	if r.Step != nil {
		step = r.GetStep()
		count = math.Floor((to-from)/step+1e-9) + 1
	}
	switch {
	case r.From == nil || r.To == nil || (r.Step == nil) == (r.Points == nil):
		return nil, errors.New("must be a list, {from, to, step} or {from, to, points}")
	case r.GetLog() && (r.Step != nil || from <= 0 || to <= 0):
		return nil, errors.New("is a log range, so it needs points, and ends above 0")
	case r.Step != nil && step == 0:
		return nil, errors.New("needs a step other than 0")
	case !(count >= 1), r.Step == nil && to < from:
		return nil, fmt.Errorf("is an empty range: no value lies from %v to %v", from, to)
	case count > maxPoints:
		return nil, errTooManyPoints
	}
	values := make([]string, int(count))
	for i := range values {
		x := from + float64(i)*step
		if r.GetLog() {
			x = from * math.Pow(to/from, float64(i)/max(1, count-1))
		} else if math.Abs(x) < math.Abs(step)*1e-9 {
			x = 0
		}
		values[i] = text.Number(text.Round(x, 12)) // so that three steps of 0.1 are 0.3
	}
	return values, nil
}

// axis reads one swept key.
func (d *decoder) axis(key string, at, n *yaml.Node) error {
	path := join("sweep", key)
	d.note(at, path)
	axis := &pb.Axis{Key: key}
	switch n.Kind {
	case yaml.MappingNode:
		axis.Range = new(pb.Range)
		if err := d.message(n, axis.Range.ProtoReflect(), path); err != nil {
			return err
		}
	case yaml.SequenceNode:
		for _, item := range n.Content {
			axis.Values = append(axis.Values, flow(item))
		}
	default:
		return d.fail(n, path, "must be a list such as [1, 2], {from, to, step} or {from, to, points}, got %s", describe(n))
	}
	d.model.Sweep = append(withoutAxis(d.model.Sweep, key), axis)
	return nil
}

func withoutAxis(axes []*pb.Axis, key string) []*pb.Axis {
	return slices.DeleteFunc(slices.Clone(axes), func(a *pb.Axis) bool { return word(a.Key) == word(key) })
}

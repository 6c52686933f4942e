package model

import (
	"slices"
	"strings"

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
	points, unused := make([]Point, count), make([][]string, count)
	measured := map[*pb.Column]dist.Distribution{}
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
		c := checker{spec: spec, opts: opts, measured: measured}
		if p.Model = c.model(); c.err == nil {
			c.sweepSize(p.Model, count)
		}
		if c.err != nil {
			return nil, c.err
		}
		s.msg.Columns, s.warnings = spec.msg.Columns, spec.warnings
		p.Warnings, unused[i] = slices.Concat(s.warnings, c.warnings), c.unusedKeys
	}
	warnUnused(points, unused)
	return points, nil
}

// sweepSize refuses a model that would take too much memory at that many points.
func (c *checker) sweepSize(m *Model, points int) {
	if cells := points * len(m.Classes) * (1 + m.Measure.ByK); cells > maxCells {
		key := "sweep"
		if points == 1 {
			key = "measure.by_k"
		}
		c.fail(key, "makes %s points × classes × (1 + by_k), and the limit is %s", text.Count(cells), text.Count(maxCells))
	}
	if values := points * c.values; values > maxSweptValues && points > 1 {
		c.fail("sweep", "makes %s points × values in distributions, and the limit is %s", text.Count(values), text.Count(maxSweptValues))
	}
}

// warnUnused gives each setting one warning, which names all the policies of a sweep that ignore it.
func warnUnused(points []Point, unused [][]string) {
	policies := map[string][]string{}
	for i, keys := range unused {
		for _, key := range keys {
			if policy := points[i].Model.Station.Policy; !slices.Contains(policies[key], policy) {
				policies[key] = append(policies[key], policy)
			}
		}
	}
	for i, keys := range unused {
		for _, key := range keys {
			under := " is unused under policy "
			if len(policies[key]) > 1 {
				under = " is unused under policies "
			}
			points[i].Warnings = append(points[i].Warnings, key+under+strings.Join(policies[key], ", "))
		}
	}
}

package experiments

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/quanta-sim/quanta/internal/describe"
	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/model"
)

// fewJobs of a class in a replication leave its means far from normal, if they exist at all.
const fewJobs = 10

// advice says what is wrong with a point's figures.
func (p *point) advice() []string {
	if p.unstable != "" || p.summary.replications == 0 {
		return nil
	}
	var advice []string
	// Over fewer relaxation times a replication's mean is skewed, and Student's interval misses.
	if enough := 20 * p.simulator.relaxation(); float64(p.Model.Run.Jobs) < enough {
		advice = append(advice, fmt.Sprintf("the run is too short for a load of %.4g, so its intervals may miss; use --jobs %s or more",
			p.simulator.load.low, text.Number(text.Round(1.05*enough, 2))))
	} else if p.summary.unsettled {
		advice = append(advice, "the run is too short for its load: pilot runs were still settling when they ended; use more --jobs")
	}
	rarest := slices.MinFunc(p.Model.Classes, func(a, b model.Class) int { return cmp.Compare(a.Rate(), b.Rate()) })
	if share := rarest.Rate() / arrivalRate(p.Model); share*float64(p.Model.Run.Jobs) < fewJobs && len(p.Model.Classes) > 1 {
		advice = append(advice, fmt.Sprintf("the run is too short for class %s, which has %.2g jobs in a replication, so its intervals and those of all may miss; use --jobs %s or more",
			rarest.Name, share*float64(p.Model.Run.Jobs), text.Number(text.Round(3*fewJobs/share, 1))))
	}
	if p.summary.replications == 1 && p.target == 1 {
		advice = append(advice, "one replication gives no interval; use --replications 2 or more")
	}
	return append(advice, p.shortfall()...)
}

// takesEveryTurn reports whether a model's turns cannot be skipped, and are many enough to matter.
func takesEveryTurn(m *model.Model) bool {
	s := m.Station
	return s.Policy == "round_robin" && s.Servers > 1 &&
		slices.ContainsFunc(m.Classes, func(c model.Class) bool { return c.MeanSize() > 1000*c.Weight*s.Quantum })
}

const turnsNotice = "a job takes over 1,000 turns, and on many servers each is an event while jobs queue, so this may be slow; " +
	"station.policy=ps is the limit of a small quantum"

// A warningList gives each warning once, with the points that it is about.
type warningList struct {
	messages []string
	points   map[string][]string
}

// add notes warnings about the point with those values, or with none about the whole model.
func (l *warningList) add(keys, values []string, messages ...string) {
	for _, m := range messages {
		if l.points == nil {
			l.points = map[string][]string{}
		}
		at, seen := l.points[m]
		if !seen {
			l.messages = append(l.messages, m)
		}
		if len(values) > 0 {
			at = append(at, describe.Values(keys, values))
		}
		l.points[m] = at
	}
}

func (l *warningList) lines() []string {
	lines := slices.Clone(l.messages)
	for i, m := range lines {
		switch at := l.points[m]; len(at) {
		case 0:
		case 1:
			lines[i] = at[0] + ": " + m
		default:
			lines[i] = fmt.Sprintf("%s and %d more: %s", at[0], len(at)-1, m)
		}
	}
	return lines
}

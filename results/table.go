package results

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/quanta-sim/quanta/internal/describe"
	"github.com/quanta-sim/quanta/internal/metric"
	"github.com/quanta-sim/quanta/internal/text"
)

// WriteTable writes the main metrics for people to read.
func (r *Results) WriteTable(w io.Writer) error {
	metrics := r.mainMetrics()
	var byK []string
	for _, id := range metric.ByK {
		if r.has(func(f Figure) bool { return f.K > 0 && f.Metric == id.String() }) {
			byK = append(byK, id.String())
		}
	}
	sections := []string{r.heading(), r.jobGrid(), r.grid(metrics, false), r.grid(byK, true), r.differenceGrid(), r.legend(metrics, byK)}
	_, err := io.WriteString(w, strings.Join(slices.DeleteFunc(sections, func(s string) bool { return s == "" }), "\n"))
	return err
}

func (r *Results) has(match func(Figure) bool) bool {
	return slices.ContainsFunc(r.Points, func(p Point) bool { return slices.ContainsFunc(p.Figures, match) })
}

func (r *Results) mainMetrics() []string {
	var metrics []string
	for _, p := range r.Points {
		for _, name := range append(describe.MainMetrics(p.Model), r.Featured...) {
			if !slices.Contains(metrics, name) {
				metrics = append(metrics, name)
			}
		}
	}
	return slices.DeleteFunc(metrics, func(name string) bool {
		return !r.has(func(f Figure) bool { return f.K == 0 && f.Metric == name })
	})
}

func (r *Results) heading() string {
	var b strings.Builder
	if r.Name != "" {
		b.WriteString(text.Line(r.Name) + "\n")
	}
	if len(r.Points) == 0 {
		return b.String()
	}
	m := r.Points[0].Model
	if station := describe.Station(m, r.Keys); station != "" {
		b.WriteString(station + "\n")
	}
	if r.Method == Simulation && slices.ContainsFunc(r.Points, func(p Point) bool { return p.Replications > 0 }) {
		fmt.Fprintf(&b, "%s × %s jobs, each after a warm-up of %s; seed %s\n",
			r.span(func(p Point) int64 { return int64(p.Replications) })+" replications",
			r.span(func(p Point) int64 { return p.Model.Run.Jobs }),
			r.span(func(p Point) int64 { return p.Warmup }), strconv.FormatUint(m.Run.Seed, 10))
	}
	if r.Partial {
		b.WriteString("PARTIAL: not all the replications asked for are in these figures\n")
	}
	return strings.Replace(b.String(), "\n1 replications ", "\n1 replication ", 1)
}

// span writes a count that may differ between the points that ran.
func (r *Results) span(count func(Point) int64) string {
	low, high := int64(math.MaxInt64), int64(0)
	for _, p := range r.Points {
		if p.Replications > 0 {
			low, high = min(low, count(p)), max(high, count(p))
		}
	}
	if low == high {
		return text.Count(low)
	}
	return text.Count(low) + " to " + text.Count(high)
}

// grid has a row for each point and class, or each of those and k, with the
// formula's values under the simulation's.
func (r *Results) grid(metrics []string, byK bool) string {
	if len(metrics) == 0 {
		return ""
	}
	header := append(slices.Clone(r.Keys), "class")
	if byK {
		header = append(header, "k")
	}
	rows := [][]string{append(header, metrics...)}
	for _, p := range r.Points {
		for rest := p.Figures; len(rest) > 0; {
			first, n := rest[0], 1
			for n < len(rest) && rest[n].Class == first.Class && rest[n].K == first.K {
				n++
			}
			group := Point{Figures: rest[:n], Replications: p.Replications}
			rest = rest[n:]
			if (first.K > 0) != byK || (first.Class == All && len(p.Model.Classes) == 1) {
				continue
			}
			label := append(slices.Clone(p.Values), first.Class)
			if byK {
				label = append(label, strconv.Itoa(first.K))
			}
			rows = append(rows, group.rows(label, len(r.Keys), metrics)...)
		}
	}
	return text.Grid(rows)
}

// rows writes figures that share a class and a k.
func (p *Point) rows(label []string, classColumn int, metrics []string) [][]string {
	theory, both := make([]string, len(label)), false
	theory[classColumn] = "  formula"
	for _, name := range metrics {
		f, _ := p.Figure(p.Figures[0].Class, name, p.Figures[0].K)
		theory = append(theory, "")
		if f.TheoryKind != "" && (!math.IsNaN(f.Mean) || (p.Replications > 0 && f.TheoryKind != Unstable)) {
			theory[len(theory)-1], both = f.theoryString(), true
			f.TheoryKind = ""
		}
		label = append(label, f.String())
	}
	if both {
		return [][]string{label, theory}
	}
	return [][]string{label}
}

// differenceGrid compares each point with the one before it, over all classes.
func (r *Results) differenceGrid() string {
	var metrics []string
	var rows [][]string
	var from, to int
	for _, d := range r.Differences {
		if d.Class != All || d.To != d.From+1 {
			continue
		}
		if rows == nil || d.From != from || d.To != to {
			from, to = d.From, d.To
			rows = append(rows, []string{strings.Join(r.Points[from].Values, ", ") + " → " + strings.Join(r.Points[to].Values, ", ")})
		}
		if !slices.Contains(metrics, d.Metric) {
			metrics = append(metrics, d.Metric)
		}
		row, column := &rows[len(rows)-1], 1+slices.Index(metrics, d.Metric)
		for len(*row) <= column {
			*row = append(*row, "-")
		}
		if (*row)[column] = d.String(); d.Low > 0 || d.High < 0 {
			(*row)[column] += " *"
		}
	}
	if rows == nil {
		return ""
	}
	return "Change over all classes, paired on the same jobs (* is clear of 0):\n" +
		text.Grid(slices.Insert(rows, 0, append([]string{strings.Join(r.Keys, ", ")}, metrics...)))
}

func (r *Results) legend(metrics, byK []string) string {
	var rows [][]string
	for _, name := range metrics {
		rows = append(rows, []string{name, describe.Metric(name)})
	}
	if len(byK) > 0 {
		rows = append(rows, []string{"k", "a job's cycles, or else its quanta"})
	}
	if r.has(func(f Figure) bool { return f.High > f.Low }) {
		rows = append(rows, []string{"±", "95% confidence interval, over the replications"})
	}
	if slices.Contains(metrics, "loss") && r.has(func(f Figure) bool { return f.Unseen }) {
		rows = append(rows, []string{"<", "no loss was seen: this is an upper bound, 3 / arrivals"})
	}
	var formulas []string
	for _, p := range r.Points {
		for _, f := range p.Figures {
			if f.Formula != "" && !slices.Contains(formulas, f.Formula) {
				formulas = append(formulas, f.Formula)
				rows = append(rows, []string{"formula", f.Formula})
			}
		}
	}
	legend := text.Grid(rows)
	for _, note := range r.Notes {
		legend += text.Line(note) + "\n"
	}
	return legend
}

package results

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/internal/version"
)

// longTable is the most checks that a table shows all of.
const longTable = 40

// WriteTable writes the checks and the conclusion for people to read. Of many
// checks it shows those of the main metrics, and any that failed.
func (v *Validation) WriteTable(w io.Writer) error {
	r := v.Simulation
	checks := slices.DeleteFunc(slices.Clone(v.Checks), Check.fixed)
	notes := slices.Clone(r.Notes)
	if main, all := r.mainMetrics(), len(checks); all > longTable {
		checks = slices.DeleteFunc(checks, func(c Check) bool {
			return c.Verdict != Differs && c.TheoryKind == Exact && !slices.Contains(main, c.Metric)
		})
		notes = append(notes, fmt.Sprintf("%s of %s figures are shown; --format csv has them all", text.Count(len(checks)), text.Count(all)))
	}
	byK := slices.ContainsFunc(checks, func(c Check) bool { return c.K > 0 })
	row := func(values []string, class, metric, k string, rest ...string) []string {
		cells := append(slices.Clone(values), class, metric)
		if byK {
			cells = append(cells, k)
		}
		return append(cells, rest...)
	}
	rows := [][]string{row(r.Keys, "class", "metric", "k", "formula", "simulation", "error", "distance", "could_miss", "verdict")}
	legend := [][]string{
		{"error", "the formula less the simulation, as a share of the simulation"},
		{"distance", "the same in standard errors"},
		{"could_miss", "the largest error of the formula that the simulation does not rule out"},
	}
	for _, c := range checks {
		distance, verdict := "-", string(c.Verdict)
		if !math.IsNaN(c.Distance) {
			distance = fmt.Sprintf("%+.1f", c.Distance)
		}
		if c.TheoryKind == Approximate {
			verdict = string(Approximate)
		}
		simulated := c.Figure
		simulated.TheoryKind = ""
		rows = append(rows, row(r.Points[c.Point].Values, c.Class, c.Metric, c.kCell(),
			c.theoryString(), simulated.String(), percent(c.relativeError()), distance, percent(c.CouldMiss), verdict))
		if c.Formula != "" && !slices.ContainsFunc(legend, func(line []string) bool { return line[1] == c.Formula }) {
			legend = append(legend, []string{"formula", c.Formula})
		}
	}
	_, err := io.WriteString(w, r.heading()+"\n"+text.Grid(rows)+"\n"+text.Grid(legend)+paragraph(notes)+"\n"+paragraph(v.conclusion()))
	return err
}

func paragraph(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(text.Line(line) + "\n")
	}
	return b.String()
}

func (c Check) kCell() string {
	if c.K == 0 {
		return ""
	}
	return strconv.Itoa(c.K)
}

// WriteCSV writes every check: the columns of [Results.WriteCSV], then
// stderr,error,distance,could_miss,verdict.
func (v *Validation) WriteCSV(w io.Writer) error {
	r, out := v.Simulation, csv.NewWriter(w)
	// A csv.Writer keeps its first error for the end.
	_ = out.Write(append(cells(r.Keys), "class", "metric", "k", "mean", "low", "high", "theory", "theory_kind",
		"stderr", "error", "distance", "could_miss", "verdict"))
	for _, c := range v.Checks {
		_ = out.Write(append(cells(r.Points[c.Point].Values), text.Cell(c.Class), c.Metric, c.kCell(),
			text.Number(c.Mean), text.Number(c.Low), text.Number(c.High), text.Number(c.Theory), string(c.TheoryKind),
			text.Number(c.StdErr), text.Number(c.relativeError()), text.Number(c.Distance), text.Number(c.CouldMiss), string(c.Verdict)))
	}
	out.Flush()
	return out.Error()
}

type jsonCheck struct {
	Keys map[string]keyValue `json:"keys,omitempty"`
	jsonFigure
	StdErr    number  `json:"stderr"`
	Error     number  `json:"error"`
	Distance  number  `json:"distance"`
	CouldMiss number  `json:"could_miss"`
	Verdict   Verdict `json:"verdict"`
}

// WriteJSON writes every check, with the conclusion, notes and warnings.
func (v *Validation) WriteJSON(w io.Writer) error {
	r := v.Simulation
	out := struct {
		Name       string      `json:"name"`
		Version    string      `json:"version"`
		Passed     bool        `json:"passed"`
		Conclusion []string    `json:"conclusion"`
		Notes      []string    `json:"notes,omitempty"`
		Warnings   []string    `json:"warnings,omitempty"`
		Checks     []jsonCheck `json:"checks"`
	}{r.Name, version.Number, v.Err() == nil, v.conclusion(), r.Notes, r.Warnings, []jsonCheck{}}
	for _, c := range v.Checks {
		keys := map[string]keyValue{}
		for i, key := range r.Keys {
			keys[key] = keyValue(r.Points[c.Point].Values[i])
		}
		out.Checks = append(out.Checks, jsonCheck{
			keys, jsonFigure{c.Class, c.Metric, c.K, c.json(), c.Unseen, number(c.Theory), c.TheoryKind, c.Formula},
			number(c.StdErr), number(c.relativeError()), number(c.Distance), number(c.CouldMiss), c.Verdict,
		})
	}
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	return enc.Encode(out)
}

package results

import (
	"cmp"
	"encoding/json"
	"io"

	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/internal/version"
)

// number is null where it does not apply.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	return []byte(cmp.Or(text.Number(float64(n)), "null")), nil
}

// keyValue is a swept value: a number or a boolean where it reads as one.
type keyValue string

func (v keyValue) MarshalJSON() ([]byte, error) {
	if json.Valid([]byte(v)) && v[0] != '{' && v[0] != '[' {
		return []byte(v), nil
	}
	return json.Marshal(string(v))
}

type jsonResults struct {
	Name        string           `json:"name"`
	Version     string           `json:"version"`
	Method      Method           `json:"method"`
	Partial     bool             `json:"partial"`
	Notes       []string         `json:"notes,omitempty"`
	Warnings    []string         `json:"warnings,omitempty"`
	Points      []jsonPoint      `json:"points"`
	Differences []jsonDifference `json:"differences,omitempty"`
}

type jsonPoint struct {
	Keys         map[string]keyValue `json:"keys,omitempty"`
	Unstable     string              `json:"unstable,omitempty"`
	Replications int                 `json:"replications,omitempty"`
	Jobs         int64               `json:"jobs,omitempty"`
	Warmup       *int64              `json:"warmup,omitempty"`
	Seed         *uint64             `json:"seed,omitempty"`
	Results      []jsonFigure        `json:"results"`
	Schedule     *jsonSchedule       `json:"schedule,omitempty"`
}

type jsonEstimate struct {
	Mean number `json:"mean"`
	Low  number `json:"low"`
	High number `json:"high"`
}

type jsonFigure struct {
	Class  string `json:"class"`
	Metric string `json:"metric"`
	K      int    `json:"k,omitempty"`
	jsonEstimate
	Unseen     bool       `json:"unseen,omitempty"`
	Theory     number     `json:"theory"`
	TheoryKind TheoryKind `json:"theory_kind,omitempty"`
	Formula    string     `json:"formula,omitempty"`
}

type jsonDifference struct {
	From   int    `json:"from"`
	To     int    `json:"to"`
	Class  string `json:"class"`
	Metric string `json:"metric"`
	jsonEstimate
}

func (e Estimate) json() jsonEstimate {
	return jsonEstimate{number(e.Mean), number(e.Low), number(e.High)}
}

// WriteJSON writes every figure in full, with the differences, notes and warnings.
func (r *Results) WriteJSON(w io.Writer) error {
	out := jsonResults{Name: r.Name, Version: version.Number, Method: r.Method, Partial: r.Partial, Notes: r.Notes, Warnings: r.Warnings}
	for _, p := range r.Points {
		jp := jsonPoint{Keys: map[string]keyValue{}, Unstable: p.Unstable, Replications: p.Replications, Results: []jsonFigure{}}
		for i, key := range r.Keys {
			jp.Keys[key] = keyValue(p.Values[i])
		}
		if r.Method == Simulation && p.Replications > 0 {
			jp.Jobs, jp.Warmup, jp.Seed = p.Model.Run.Jobs, &p.Warmup, &p.Model.Run.Seed
		}
		if p.Schedule != nil {
			jp.Jobs, jp.Schedule = p.Schedule.Count, p.Schedule.json()
		}
		for _, f := range p.Figures {
			jp.Results = append(jp.Results, jsonFigure{f.Class, f.Metric, f.K, f.json(), f.Unseen, number(f.Theory), f.TheoryKind, f.Formula})
		}
		out.Points = append(out.Points, jp)
	}
	for _, d := range r.Differences {
		out.Differences = append(out.Differences, jsonDifference{d.From, d.To, d.Class, d.Metric, d.json()})
	}
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	return enc.Encode(out)
}

package results

import (
	"math"
	"slices"

	"github.com/quanta-sim/quanta/internal/text"
)

// A table lists a trace's jobs if they are this few, over all points too.
const (
	maxListedJobs = 50
	maxListedRows = 200
)

// jobGrid has a row for each job of a short trace, at each point.
func (r *Results) jobGrid() string {
	rows := [][]string{append(slices.Clone(r.Keys), "id", "class", "arrival", "size", "finish", "sojourn", "wait")}
	for _, p := range r.Points {
		s := p.Schedule
		if s == nil || s.Count > maxListedJobs || int(s.Count)*len(r.Points) > maxListedRows || len(s.Jobs) < int(s.Count) {
			return ""
		}
		for _, j := range s.Jobs {
			row := append(slices.Clone(p.Values), j.ID, j.Class, text.Number(j.Arrival), text.Number(j.Size))
			if math.IsNaN(j.Finish) {
				rows = append(rows, append(row, "lost", "-", "-"))
				continue
			}
			// The finish gets as many places as the sojourn, however late it is.
			sojourn := text.Round(j.Sojourn, 9)
			digits := 15.0
			if sojourn > 0 && j.Finish > 0 {
				digits = min(digits, 9+math.Floor(math.Log10(j.Finish))-math.Floor(math.Log10(sojourn)))
			}
			rows = append(rows, append(row, text.Number(text.Round(j.Finish, int(digits))), text.Number(sojourn), text.Number(text.Round(j.Wait, 9))))
		}
	}
	if len(rows) == 1 {
		return ""
	}
	return text.Grid(rows)
}

type jsonSchedule struct {
	Unit    string      `json:"unit,omitempty"`
	Whole   bool        `json:"whole"`
	Jobs    []jsonJob   `json:"jobs"`
	Turns   []jsonTurn  `json:"turns"`
	Present []jsonLevel `json:"present"`
}

type jsonJob struct {
	ID       string `json:"id"`
	Class    string `json:"class"`
	Arrival  number `json:"arrival"`
	Size     number `json:"size"`
	Admitted number `json:"admitted"`
	Start    number `json:"start"`
	Finish   number `json:"finish"`
	Sojourn  number `json:"sojourn"`
	Wait     number `json:"wait"`
}

type jsonTurn struct {
	Job    int     `json:"job"`
	Server int     `json:"server"`
	From   float64 `json:"from"`
	To     float64 `json:"to"`
}

type jsonLevel struct {
	From float64 `json:"from"`
	Mean float64 `json:"mean"`
	Most float64 `json:"most"`
}

func (s *Schedule) json() *jsonSchedule {
	out := &jsonSchedule{Unit: s.Unit, Whole: s.Whole, Jobs: []jsonJob{}, Turns: []jsonTurn{}, Present: []jsonLevel{}}
	for _, j := range s.Jobs {
		out.Jobs = append(out.Jobs, jsonJob{j.ID, j.Class, number(j.Arrival), number(j.Size),
			number(j.Admitted), number(j.Start), number(j.Finish), number(j.Sojourn), number(j.Wait)})
	}
	for _, t := range s.Turns {
		out.Turns = append(out.Turns, jsonTurn(t))
	}
	for _, l := range s.Present {
		out.Present = append(out.Present, jsonLevel(l))
	}
	return out
}

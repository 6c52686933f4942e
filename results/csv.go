package results

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/quanta-sim/quanta/internal/text"
)

// WriteCSV writes every figure in full: the swept keys, then
// class,metric,k,mean,low,high,theory,theory_kind.
func (r *Results) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	// A csv.Writer keeps its first error for the end.
	_ = out.Write(append(cells(r.Keys), "class", "metric", "k", "mean", "low", "high", "theory", "theory_kind"))
	for _, p := range r.Points {
		for _, f := range p.Figures {
			k := ""
			if f.K > 0 {
				k = strconv.Itoa(f.K)
			}
			_ = out.Write(append(cells(p.Values), text.Cell(f.Class), f.Metric, k,
				text.Number(f.Mean), text.Number(f.Low), text.Number(f.High), text.Number(f.Theory), string(f.TheoryKind)))
		}
	}
	out.Flush()
	return out.Error()
}

func cells(values []string) []string {
	row := make([]string, len(values))
	for i, v := range values {
		row[i] = text.Cell(v)
	}
	return row
}

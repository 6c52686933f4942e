package text

import (
	"strings"
	"text/tabwriter"
)

// Grid lays out rows in aligned columns.
func Grid(rows [][]string) string {
	var b strings.Builder
	w := tabwriter.NewWriter(&b, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			_, _ = w.Write([]byte(Line(cell) + "\t")) // A strings.Builder cannot fail.
		}
		_, _ = w.Write([]byte("\n"))
	}
	_ = w.Flush()
	var trimmed strings.Builder
	for line := range strings.Lines(b.String()) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return trimmed.String()
}

package text

import (
	"strconv"
	"strings"
)

// Runs writes ascending whole numbers in short: "1-3,7".
type Runs struct {
	// Most, if set, is how many runs are kept; "…" stands for the rest.
	Most  int
	runs  [][2]int
	count int
	cut   bool
}

// Add takes a number above all earlier ones.
func (r *Runs) Add(n int) {
	r.count++
	switch last := len(r.runs) - 1; {
	case last >= 0 && r.runs[last][1] == n-1:
		r.runs[last][1] = n
	case r.Most > 0 && len(r.runs) == r.Most:
		r.cut = true
	default:
		r.runs = append(r.runs, [2]int{n, n})
	}
}

func (r *Runs) String() string {
	var parts []string
	for _, run := range r.runs {
		part := strconv.Itoa(run[0])
		if run[1] > run[0] {
			part += "-" + strconv.Itoa(run[1])
		}
		parts = append(parts, part)
	}
	if r.cut {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ",")
}

// Of names the things that have these numbers: "shard 2", "shards 1-3,7".
func (r *Runs) Of(noun string) string {
	if r.count != 1 {
		noun += "s"
	}
	return noun + " " + r.String()
}

// Numbered is [Runs.Of] for a list, cut to fit a line.
func Numbered(noun string, numbers []int) string {
	r := Runs{Most: 20}
	for _, n := range numbers {
		r.Add(n)
	}
	return r.Of(noun)
}

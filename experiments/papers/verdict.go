package papers

import "fmt"

const (
	holds       = "holds"
	onlyByPaper = "holds only by the paper's method"
	doesNotHold = "does not hold"
	cannotTell  = "cannot tell"
)

func verdicts() []string { return []string{holds, onlyByPaper, doesNotHold, cannotTell} }

// An observation is an answer with the numbers that gave it.
type observation struct {
	answer  answer
	numbers string
}

func observe(a answer, format string, args ...any) observation {
	return observation{a, fmt.Sprintf(format, args...)}
}

// show gives the numbers of a paper's method where the claim is about that method itself.
func show(format string, args ...any) observation { return observe(no, format, args...) }

// A claim is a statement with what was found of it.
type claim struct {
	id, statement string
	printed       string
	ours          observation
	// theirs is by the paper's own method, where that is not exact.
	theirs observation
	// check marks a statement of ours, which the paper does not make.
	check bool
}

func (c claim) verdict() string {
	switch {
	case c.ours.answer == yes:
		return holds
	case c.ours.answer == undecided, c.theirs.answer == undecided:
		return cannotTell
	case c.theirs.answer == yes:
		return onlyByPaper
	}
	return doesNotHold
}

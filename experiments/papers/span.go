package papers

import (
	"math"
	"strings"

	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/results"
)

// A span is a value with its 95% interval, which for a formula's value has no width.
//
// Arithmetic on spans takes the worst case at both ends. The figures of a sweep
// are correlated in ways that are not known, and this is safe for any of them.
type span struct{ mid, low, high float64 }

func exactly(x float64) span { return span{x, x, x} }
func missing() span          { return exactly(math.NaN()) }

func estimated(e results.Estimate) span { return span{e.Mean, e.Low, e.High} }

func (a span) known() bool { return !math.IsNaN(a.mid) }

func (a span) plus(b span) span  { return span{a.mid + b.mid, a.low + b.low, a.high + b.high} }
func (a span) minus(b span) span { return span{a.mid - b.mid, a.low - b.high, a.high - b.low} }

// over divides by a value that is above 0.
func (a span) over(b span) span {
	if b.low <= 0 {
		return span{a.mid / b.mid, math.Inf(-1), math.Inf(1)}
	}
	return span{a.mid / b.mid, min(a.low/b.low, a.low/b.high), max(a.high/b.low, a.high/b.high)}
}

// excess returns by what share a is above b.
func (a span) excess(b span) span { return a.over(b).minus(exactly(1)) }

func (a span) log() span { return span{math.Log(a.mid), math.Log(max(a.low, 0)), math.Log(a.high)} }

func (a span) String() string {
	switch {
	case !a.known():
		return "no value"
	case a.low == a.high:
		return digits(a.mid, 4)
	case math.IsInf(a.high-a.low, 0):
		return digits(a.mid, 2) + " (no bound)"
	}
	return minusSigns(results.Estimate{Mean: a.mid, Low: a.low, High: a.high}.String())
}

// signed writes a change with its sign.
func (a span) signed() string {
	if a.mid > 0 {
		return "+" + a.String()
	}
	return a.String()
}

// percent writes a share with its sign: "+2.1 ± 0.3%".
func (a span) percent() string {
	s := span{100 * a.mid, 100 * a.low, 100 * a.high}
	switch {
	case !s.known():
		return s.String()
	case s.low == s.high:
		s = exactly(math.Round(s.mid*10) / 10)
	case math.IsInf(s.high-s.low, 0):
		return digits(s.mid, 2) + "% (no bound)"
	}
	return s.signed() + "%"
}

func digits(x float64, n int) string { return minusSigns(text.Number(text.Round(x, n))) }

func minusSigns(s string) string { return strings.ReplaceAll(s, "-", "−") }

// An answer is what the numbers say to a statement.
type answer int

// In this order the least of several answers is the answer to all of them.
const (
	no answer = iota
	undecided
	yes
)

func fact(truth bool) answer {
	if truth {
		return yes
	}
	return no
}

func decide(surely, surelyNot bool) answer {
	if surely == surelyNot {
		return undecided
	}
	return fact(surely)
}

// every answers whether all the statements are true. Of none it cannot tell.
func every(answers ...answer) answer {
	if len(answers) == 0 {
		return undecided
	}
	least := yes
	for _, a := range answers {
		least = min(least, a)
	}
	return least
}

func (a span) above(b span) answer { return decide(a.low > b.high, a.high <= b.low) }
func (a span) positive() answer    { return a.above(exactly(0)) }

func (a span) between(low, high float64) answer {
	return decide(a.low >= low && a.high <= high, a.high < low || a.low > high)
}

// near answers whether a is within that share of b.
func (a span) near(b span, share float64) answer { return a.excess(b).between(-share, share) }

// roundsTo answers whether a is the printed figure, to its last place.
func (a span) roundsTo(printed, place float64) answer {
	return a.between(printed-place/2, printed+place/2)
}

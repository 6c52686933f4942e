package results

import (
	"fmt"
	"math"

	"github.com/quanta-sim/quanta/internal/text"
)

// String writes "mean ± half-width", rounded to the digits that the interval supports.
func (e Estimate) String() string {
	half := max(e.High-e.Mean, e.Mean-e.Low)
	switch {
	case math.IsNaN(e.Mean) || math.IsInf(e.Mean, 0):
		return "-"
	case !(half > math.Abs(e.Mean)*1e-10): // no interval, or nothing random
		return text.Number(text.Round(e.Mean, 6))
	}
	half = text.Round(half, 2)
	place := int(math.Floor(math.Log10(half)+1e-9)) - 1 // of the half-width's second digit
	if lead := int(math.Floor(math.Log10(max(math.Abs(e.Mean), half)))); lead < -5 || lead > 8 {
		unit := math.Pow10(lead)
		return fmt.Sprintf("%.*fe%d ± %.*fe%d", lead-place, e.Mean/unit, lead, lead-place, half/unit, lead)
	}
	unit := math.Pow10(place)
	mean := math.Round(e.Mean/unit)*unit + 0 // adding 0 drops the sign of -0
	return fmt.Sprintf("%.*f ± %.*f", max(0, -place), mean, max(0, -place), half)
}

// String writes the figure's estimate, or else its formula's value.
func (f Figure) String() string {
	switch {
	case f.Unseen:
		return "< " + text.Number(text.Round(f.High, 2))
	case math.IsNaN(f.Mean):
		return f.theoryString()
	}
	return f.Estimate.String()
}

func (f Figure) theoryString() string {
	switch f.TheoryKind {
	case Exact:
		if f.Theory > 0 && f.Theory < 1e-4 { // too many zeros to count
			return fmt.Sprintf("%.6g", f.Theory)
		}
		return text.Number(text.Round(f.Theory, 6))
	case Approximate:
		return "≈ " + text.Number(text.Round(f.Theory, 4))
	case Unstable:
		return string(Unstable)
	}
	return "-"
}

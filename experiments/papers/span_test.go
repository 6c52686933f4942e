package papers

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/results"
)

func about(mid, half float64) span { return span{mid, mid - half, mid + half} }

func TestArithmeticKeepsEveryValueOfItsOperands(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		draw := func(name string, least float64) (span, float64) {
			s := about(rapid.Float64Range(least, 10).Draw(t, name), rapid.Float64Range(0, 2).Draw(t, name+" half"))
			return s, rapid.Float64Range(s.low, s.high).Draw(t, name+" value")
		}
		a, x := draw("a", -10)
		b, y := draw("b", 3)
		for got, want := range map[span]float64{a.plus(b): x + y, a.minus(b): x - y, a.over(b): x / y, a.excess(b): x/y - 1} {
			require.LessOrEqual(t, got.low, want)
			require.GreaterOrEqual(t, got.high, want)
		}
	})
}

func TestAnIntervalDecidesOnlyFromOneSide(t *testing.T) {
	assert.Equal(t, yes, about(1, 0.5).positive())
	assert.Equal(t, undecided, about(1, 1.5).positive())
	assert.Equal(t, no, about(-1, 0.5).positive())
	assert.Equal(t, no, exactly(0).positive())
	assert.Equal(t, undecided, missing().positive())

	assert.Equal(t, yes, about(102, 2).near(exactly(100), 0.05))
	assert.Equal(t, undecided, about(102, 4).near(exactly(100), 0.05))
	assert.Equal(t, no, about(90, 4).near(exactly(100), 0.05))
	assert.Equal(t, undecided, about(90, 4).near(about(1, 2), 0.05), "the divisor may be 0")

	assert.Equal(t, no, every(yes, undecided, no))
	assert.Equal(t, undecided, every(yes, undecided))
	assert.Equal(t, undecided, curve{}.rises(), "no data proves nothing")
}

func TestVerdicts(t *testing.T) {
	for answers, want := range map[[2]answer]string{
		{yes, yes}: holds, {yes, no}: holds, {no, yes}: onlyByPaper, {no, no}: doesNotHold,
		{no, undecided}: cannotTell, {undecided, yes}: cannotTell, {undecided, no}: cannotTell,
	} {
		assert.Equal(t, want, claim{ours: observation{answer: answers[0]}, theirs: observation{answer: answers[1]}}.verdict(), answers)
	}
}

func TestWords(t *testing.T) {
	assert.Equal(t, "2.151 ± 0.018", about(2.15123, 0.0178).String())
	assert.Equal(t, "0.05806", exactly(0.0580601).String())
	assert.Equal(t, "−1.85 ± 0.12%", about(-0.0185, 0.0012).percent())
	assert.Equal(t, "+12.3%", exactly(0.12345).percent())
	assert.Equal(t, "0%", exactly(1e-12).percent())
}

func TestAgreement(t *testing.T) {
	right := slices.Repeat(comparison{{1, about(1.005, 0.01), 10}}, 19)
	with := func(m match) observation { return append(right, m).agrees() }
	assert.Equal(t, yes, with(match{1, about(1.015, 0.01), 10}).answer, "one miss in twenty is chance")
	assert.Contains(t, with(match{1, about(1.015, 0.01), 10}).numbers, "inside 19 of 20")
	assert.Equal(t, no, with(match{1, about(1.05, 0.01), 10}).answer)
	assert.Equal(t, undecided, comparison{{1, about(1.1, 0.5), 10}}.agrees().answer)
	assert.Equal(t, undecided, comparison{}.agrees().answer)
}

func TestChangeAddsUpPairedSteps(t *testing.T) {
	r := new(results.Results)
	for q := range 3 {
		r.Points = append(r.Points, results.Point{Model: &model.Model{Station: model.Station{Quantum: float64(q + 1)}}})
		if q > 0 {
			r.Differences = append(r.Differences, results.Difference{From: q - 1, To: q, Class: "a", Metric: "wait", Estimate: results.Estimate{Mean: 2, Low: 1, High: 3}})
		}
	}
	s := newSweep(r)
	assert.Equal(t, about(2, 1), s.change(wait("a"), quantum, 1, 2))
	assert.Equal(t, about(-4, 2), s.change(wait("a"), quantum, 3, 1))
	assert.False(t, s.change(wait("b"), quantum, 1, 3).known())
	assert.False(t, s.change(wait("a"), quantum, 1, 4).known())
}

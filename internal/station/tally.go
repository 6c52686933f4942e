package station

import (
	"math"

	"github.com/quanta-sim/quanta/internal/kernel"
	"github.com/quanta-sim/quanta/stats"
)

// A series takes values by plain sums, which flush moves into moments before
// they can lose precision. The sums are of distances from the first value, so
// that a small spread about a large mean keeps its digits.
type series struct {
	n            int64
	first        float64
	sum, squares float64
	moments      stats.Moments
}

// add returns the values' total.
func (s *series) add(values ...float64) float64 {
	if s.n == 0 && len(values) > 0 {
		s.first = values[0]
	}
	first, total, sum, squares := s.first, 0.0, 0.0, 0.0
	for _, x := range values {
		total, sum, squares = total+x, sum+(x-first), squares+(x-first)*(x-first)
	}
	s.n, s.sum, s.squares = s.n+int64(len(values)), s.sum+sum, s.squares+squares
	return total
}

func (s *series) count() int64 { return s.n + s.moments.Count() }

func (s *series) flush() {
	s.moments.Merge(stats.FromSums(s.n, s.first, s.sum, s.squares))
	s.n, s.sum, s.squares = 0, 0, 0
}

// sums are totals over served jobs.
type sums struct {
	wait, size, overhead, admissionWait, firstWait, turns, cost float64
}

func (s *sums) merge(o sums) {
	s.wait += o.wait
	s.size += o.size
	s.overhead += o.overhead
	s.admissionWait += o.admissionWait
	s.firstWait += o.firstWait
	s.turns += o.turns
	s.cost += o.cost
}

const batchSize = 64

// A tally measures one class.
type tally struct {
	recent  sums // of the jobs in the batch
	batched uint
	batch   [batchSize]float64 // sojourns not yet counted; a block keeps its sums in registers

	sojourn          series
	histogram        stats.Histogram
	unflushed, total sums // in two steps, so that a billion jobs lose no digits
	lost             int64
	byK              []kTally
}

type kTally struct {
	sojourn series
	wait    float64
}

func newTallies(c Config) []tally {
	tallies := make([]tally, c.Classes)
	for i := range tallies {
		tallies[i].byK = make([]kTally, c.ByK)
	}
	return tallies
}

func (t *tally) add(j *kernel.Job, finish float64) {
	t.batch[t.batched%batchSize] = finish - j.Arrival
	t.batched++
	t.recent.size += j.Size
	t.recent.firstWait += j.Start - j.Admitted
	t.recent.turns += j.Turns
}

// count empties the batch.
func (t *tally) count() {
	batch := t.batch[:t.batched]
	t.histogram.Add(batch...)
	t.recent.wait = t.sojourn.add(batch...) - t.recent.size - t.recent.overhead
	t.unflushed.merge(t.recent)
	t.batched, t.recent = 0, sums{}
}

func (t *tally) flush() {
	t.count()
	t.sojourn.flush()
	t.total.merge(t.unflushed)
	t.unflushed = sums{}
	for k := range t.byK {
		t.byK[k].sojourn.flush()
	}
}

// merge adds a tally that has been flushed.
func (t *tally) merge(o *tally) {
	t.sojourn.moments.Merge(o.sojourn.moments)
	t.histogram.Merge(&o.histogram)
	t.total.merge(o.total)
	t.lost += o.lost
	for k := range t.byK {
		t.byK[k].sojourn.moments.Merge(o.byK[k].sojourn.moments)
		t.byK[k].wait += o.byK[k].wait
	}
}

// detail records what only some runs need, and empties a full batch.
func (s *Station) detail(t *tally, j *kernel.Job, finish float64) {
	t.recent.overhead += j.Overhead
	t.recent.admissionWait += j.Admitted - j.Arrival
	if s.ByK > 0 || s.Cost || s.window.Observe != nil {
		s.examine(t, j, finish-j.Arrival)
	}
	if t.batched == batchSize {
		t.count()
	}
}

// examine records what has to be asked for.
func (s *Station) examine(t *tally, j *kernel.Job, sojourn float64) {
	wait := s.denoise(sojourn-j.Size-j.Overhead, sojourn)
	if s.Cost && wait != 0 {
		t.recent.cost += wait * math.Exp(-s.CostRate*j.Size)
	}
	k := 1.0
	if j.Kind.Cyclic {
		k = float64(len(j.Cycles))
	} else if s.Setup.Quantum > 0 {
		k = kernel.Quanta(j.Size, s.Setup.Quantum)
	}
	if k <= float64(s.ByK) {
		cell := &t.byK[int(k)-1]
		cell.sojourn.add(sojourn)
		cell.wait += wait
	}
	if observe := s.window.Observe; observe != nil {
		observe(Outcome{Number: j.Number, Admitted: j.Admitted - j.Arrival, Start: j.Start - j.Arrival, Finish: sojourn, Wait: wait})
	}
}

// denoise makes a wait or a spread 0 if it is no more than the rounding of the clock and of a batch's sum.
func (s *Station) denoise(x, sojourn float64) float64 {
	if math.Abs(x) <= (s.rebaseAt+batchSize*sojourn)*0x1p-52 {
		return 0
	}
	return x
}

func (s *Station) lose(kind *kernel.Kind, number int64) {
	if !s.window.holds(number) {
		return
	}
	s.tallies[kind.Class].lost++
	if observe := s.window.Observe; observe != nil {
		observe(Outcome{Number: number, Lost: true})
	}
}

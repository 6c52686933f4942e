package station

import "math"

// A Measurement says which arrivals a station measures.
type Measurement struct {
	// Warmup arrivals are dropped, and the next Jobs are measured. The calendar
	// is stopped once those have all left. If Jobs is 0, every arrival is measured.
	Warmup, Jobs int64
	// Observe, if set, is told of each measured job as it leaves or is lost.
	Observe func(Outcome)
	// Check, if set, is called every few thousand arrivals with their number and
	// that of the jobs present. An error stops the calendar; see [Station.Err].
	Check func(arrivals, present int64) error
}

// An Outcome is what became of a job. Times are counted from its arrival.
type Outcome struct {
	Number                  int64
	Lost                    bool
	Admitted, Start, Finish float64
	Wait                    float64
}

// window follows a Measurement. All that is not needed for every job is done
// at checks, so an arrival costs it one comparison.
type window struct {
	Measurement
	nextCheck int64
	flushed   int64   // arrivals at the latest flush
	opened    float64 // a time
	length    float64 // NaN until the window closes
}

const checkEvery = 4096

func newWindow(m Measurement) window {
	if m.Jobs == 0 {
		m.Jobs = math.MaxInt64 / 2
	}
	return window{Measurement: m, length: math.NaN()}
}

func (w *window) holds(number int64) bool { return uint64(number-w.Warmup) < uint64(w.Jobs) }

// check runs just before an arrival is counted.
func (s *Station) check() {
	w, n := &s.window, s.arrivals
	end := w.Warmup + w.Jobs
	switch n {
	case w.Warmup:
		w.opened = s.cal.Now()
	case end:
		w.length = s.cal.Now() - w.opened
	}
	if n-w.flushed >= max(checkEvery, 64*int64(len(s.tallies)*(1+s.ByK))) {
		w.flushed = n
		for i := range s.tallies {
			s.tallies[i].flush()
		}
	}
	switch {
	case n < w.Warmup:
		w.nextCheck = min(n+checkEvery, w.Warmup)
	case n < end:
		w.nextCheck = min(n+checkEvery, end)
	case s.departed() == w.Jobs:
		s.cal.Stop()
		return
	default:
		w.nextCheck = n + min(16+(n-end)/4, checkEvery)
	}
	if w.Check != nil {
		if s.err = w.Check(n, s.present); s.err != nil {
			s.cal.Stop()
		}
	}
}

// departed counts the measured jobs that were served or lost.
func (s *Station) departed() int64 {
	n := int64(0)
	for i := range s.tallies {
		t := &s.tallies[i]
		n += t.lost + t.sojourn.count() + int64(t.batched)
	}
	return n
}

// Err returns the error with which Measurement.Check stopped the calendar.
func (s *Station) Err() error { return s.err }

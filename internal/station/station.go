// Package station is one queueing station on a calendar: admission, a
// scheduler and the measuring. It owns neither the calendar nor its arrivals.
// Times are in ticks; see package kernel.
package station

import (
	"math"

	"github.com/quanta-sim/quanta/internal/kernel"
	"github.com/quanta-sim/quanta/scheduler"
	"github.com/quanta-sim/quanta/sim"
)

// Config describes a station. Many replications can share one.
type Config struct {
	Policy string
	Custom scheduler.Factory // for a policy that is not built in
	Setup  kernel.Setup      // less Calendar and Station, which the station fills in

	Classes    int
	Capacity   int64 // 0 for no limit
	Reserve    int64 // free capacity that any job needs
	Wait       bool  // a job that does not fit waits outside
	ClassOrder bool  // a queue outside for each class

	ByK      int
	Cost     bool
	CostRate float64 // for each tick
	// MeanSize sets how far the clock runs before it is rebased.
	MeanSize float64
}

// A Station serves the jobs that are given to [Station.Arrive].
type Station struct {
	Config
	cal        *sim.Calendar
	scheduler  kernel.Scheduler
	listener   kernel.ArrivalListener
	lagging    kernel.Foreseer // the scheduler, while it is off the calendar
	pool       pool
	room       int64 // free slots
	outside    outside
	admit      *sim.Timer
	tallies    []tally
	window     window
	arrivals   int64
	plainUntil int64 // arrivals, before which none needs a check or a listener
	present    int64
	rebaseAt   float64 // a time
	rebased    int64   // arrivals at the latest rebase
	origin     float64 // all that rebasing took off
	detailed   bool    // a finished job needs more than tally.add
	err        error
}

// New puts an empty station on a calendar.
func New(cal *sim.Calendar, c Config, m Measurement) *Station {
	s := &Station{Config: c, cal: cal, room: c.Capacity, window: newWindow(m), tallies: newTallies(c)}
	if c.Capacity == 0 {
		s.room = math.MaxInt64
	}
	// Rounding then stays below 2⁻³⁸ of a mean size, and whole ticks stay exact.
	s.rebaseAt = min(max(c.MeanSize, 1)*0x1p14, 0x1p50)
	s.detailed = c.Wait || c.Setup.Overhead > 0 || c.ByK > 0 || c.Cost || m.Observe != nil
	s.outside = newOutside(c)
	s.admit = cal.NewTimer(kernel.RankAdmit, s.admitWaiting)
	s.Setup.Calendar, s.Setup.Station = cal, s
	s.scheduler = scheduler.Build(c.Policy, c.Custom, s.Setup)
	s.listener, _ = s.scheduler.(kernel.ArrivalListener)
	// Whether a finish or an arrival comes next cannot be predicted, and the processor's wrong
	// guesses cost a quarter of the time. So finishes that nobody waits for are collected in batches.
	if foreseer, ok := s.scheduler.(kernel.Foreseer); ok && m.Jobs > 0 && m.Observe == nil && c.Setup.Watch == nil {
		s.lagging = foreseer
	} else {
		cal.Attach(s.scheduler)
	}
	cal.OnRebase(s.follow)
	return s
}

// keepUp has every later job finish on time.
func (s *Station) keepUp() {
	if s.lagging != nil {
		s.lagging = nil
		s.cal.Attach(s.scheduler)
	}
}

// Arrive brings a job at the present instant. cycles are copied, and only for
// a cyclic kind. It is called from a timer, and may rebase the calendar.
func (s *Station) Arrive(kind *kernel.Kind, size float64, cycles []float64) {
	if s.lagging != nil {
		s.lagging.CatchUp()
	}
	if s.arrivals == s.window.nextCheck {
		s.check()
	}
	// A rebase visits the whole pool, so a large one is spread over many arrivals.
	if s.cal.Now() > s.rebaseAt && (s.present == 0 || s.arrivals-s.rebased >= s.pool.size()/64) {
		s.cal.Rebase()
	}
	if s.listener != nil {
		s.listener.Arrival()
	} else {
		s.plainUntil = s.window.nextCheck
	}
	if !s.fits(kind) && !s.Wait {
		s.lose(kind, s.arrivals)
		s.arrivals++
		return
	}
	if s.pool.free == nil {
		s.pool.grow()
	}
	j := s.newJob(kind, size, s.cal.Now())
	if kind.Cyclic {
		j.Cycles = append(j.Cycles[:0], cycles...)
		s.keepUp()
	}
	if !s.fits(kind) || (s.outside.jobs > 0 && s.outside.queued(kind)) {
		s.outside.push(j)
		s.keepUp()
		return
	}
	s.seat(j, j.Arrival)
	s.scheduler.Add(j)
}

// walksIn reports whether all that Arrive would do is to seat a new job.
func (s *Station) walksIn(kind *kernel.Kind, now float64) bool {
	return s.arrivals < s.plainUntil && now <= s.rebaseAt && s.fits(kind) && s.outside.jobs == 0 && s.pool.free != nil
}

func (s *Station) fits(kind *kernel.Kind) bool { return s.room >= kind.Slots && s.room >= s.Reserve }

func (s *Station) newJob(kind *kernel.Kind, size, now float64) *kernel.Job {
	j := s.pool.free
	s.pool.free, j.Kind = j.Next, kind
	j.Number, j.Size, j.Arrival = s.arrivals, size, now
	s.arrivals++
	s.present++
	return j
}

func (s *Station) seat(j *kernel.Job, now float64) {
	s.room -= j.Kind.Slots
	j.Admitted, j.Start, j.Overhead, j.Turns = now, math.MaxFloat64, 0, 0
}

// Finish implements [kernel.Station].
func (s *Station) Finish(j *kernel.Job, at float64) {
	s.room += j.Kind.Slots
	s.present--
	if s.window.holds(j.Number) {
		t := &s.tallies[j.Kind.Class]
		t.add(j, at)
		if s.detailed || t.batched == batchSize {
			s.detail(t, j, at)
		}
	}
	s.pool.give(j)
	if s.outside.jobs > 0 {
		s.admit.Set(at) // after the other finishes of this instant
	}
}

func (s *Station) admitWaiting() {
	for s.room >= s.Reserve {
		j := s.outside.pop(s.room)
		if j == nil {
			return
		}
		s.seat(j, s.cal.Now())
		s.scheduler.Add(j)
	}
}

// follow keeps the station's times in step with a rebased calendar.
func (s *Station) follow(by float64) {
	s.origin += by
	s.rebased = s.arrivals
	s.window.opened -= by
	if s.present > 0 {
		s.pool.shift(by)
	}
}

// Origin returns what must be added to the calendar's time to undo its rebasing.
func (s *Station) Origin() float64 { return s.origin }

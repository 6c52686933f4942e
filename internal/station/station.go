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
	Setup  kernel.Setup      // less Calendar and Finish, which the station fills in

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
	cal       *sim.Calendar
	scheduler kernel.Scheduler
	listener  kernel.ArrivalListener
	pool      pool
	room      int64 // free slots
	outside   outside
	admit     *sim.Timer
	tallies   []tally
	window    window
	arrivals  int64
	present   int64
	rebaseAt  float64 // a time
	rebased   int64   // arrivals at the latest rebase
	origin    float64 // all that rebasing took off
	detailed  bool    // a finished job needs more than its tally
	err       error
}

// New puts an empty station on a calendar.
func New(cal *sim.Calendar, c Config, m Measurement) *Station {
	s := &Station{Config: c, cal: cal, room: c.Capacity, window: newWindow(m), tallies: newTallies(c)}
	if c.Capacity == 0 {
		s.room = math.MaxInt64
	}
	// Rounding then stays below 2⁻³⁸ of a mean size, and whole ticks stay exact.
	s.rebaseAt = min(max(c.MeanSize, 1)*0x1p14, 0x1p50)
	s.detailed = c.ByK > 0 || c.Cost || m.Observe != nil
	s.outside = newOutside(c)
	s.admit = cal.NewTimer(kernel.RankAdmit, s.admitWaiting)
	s.Setup.Calendar, s.Setup.Finish = cal, s.finish
	s.scheduler = scheduler.Build(c.Policy, c.Custom, s.Setup)
	s.listener, _ = s.scheduler.(kernel.ArrivalListener)
	cal.Attach(s.scheduler)
	cal.OnRebase(s.follow)
	return s
}

// Arrive brings a job at the present instant. cycles are copied, and only for
// a cyclic kind. It is called from a timer, and may rebase the calendar.
func (s *Station) Arrive(kind *kernel.Kind, size float64, cycles []float64) {
	if s.arrivals == s.window.nextCheck {
		s.check()
	}
	// A rebase visits the whole pool, so a large one is spread over many arrivals.
	if s.cal.Now() > s.rebaseAt && (s.present == 0 || s.arrivals-s.rebased >= s.pool.size()/64) {
		s.cal.Rebase()
	}
	number := s.arrivals
	s.arrivals++
	if s.listener != nil {
		s.listener.Arrival()
	}
	fits := s.room >= max(kind.Slots, s.Reserve)
	if !fits && !s.Wait {
		s.lose(kind, number)
		return
	}
	j := s.pool.take()
	j.Kind, j.Number, j.Size, j.Arrival = kind, number, size, s.cal.Now()
	if kind.Cyclic {
		j.Cycles = append(j.Cycles[:0], cycles...)
	}
	s.present++
	if !fits || (s.outside.jobs > 0 && s.outside.queued(kind)) {
		s.outside.push(j)
		return
	}
	s.enter(j)
}

func (s *Station) enter(j *kernel.Job) {
	s.room -= j.Kind.Slots
	j.Admitted, j.Start, j.Overhead, j.Turns = s.cal.Now(), math.Inf(1), 0, 0
	s.scheduler.Add(j)
}

func (s *Station) finish(j *kernel.Job) {
	s.room += j.Kind.Slots
	s.present--
	if s.window.holds(j.Number) {
		s.tallies[j.Kind.Class].add(j, s.cal.Now())
		if s.detailed {
			s.detail(j)
		}
	}
	s.pool.give(j)
	if s.outside.jobs > 0 {
		s.admit.Set(s.cal.Now()) // after the other finishes of this instant
	}
}

func (s *Station) admitWaiting() {
	for s.room >= s.Reserve {
		j := s.outside.pop(s.room)
		if j == nil {
			return
		}
		s.enter(j)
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

package sim

import "math"

// A Process works between timers. Nothing can reach it before the calendar's
// next timer, so it may take any number of steps up to then without an event
// for each.
type Process interface {
	// Work is called when no timer is left at the present instant. It takes
	// every step before [Calendar.Horizon], and at the horizon only those that
	// must precede that instant's timers. Before a step that others can see it
	// calls [Calendar.Advance], and after it reads the horizon again.
	Work()
	// Next returns the time of the process's next step, or +Inf.
	Next() float64
}

// Attach adds a process. A lone process works all the way to the next timer.
// Several take their steps in order of time, and must hand things to each
// other through timers.
func (c *Calendar) Attach(p Process) { c.processes = append(c.processes, p) }

// Horizon returns the time up to which a [Process] may work: +Inf if nothing
// else can happen.
func (c *Calendar) Horizon() float64 { return c.horizon }

// Advance moves the clock from within [Process.Work]. It panics unless the
// time is between the present and the horizon.
func (c *Calendar) Advance(to float64) {
	if !(to >= c.now && to <= c.horizon) {
		panic(timeError{at: to, now: c.now})
	}
	c.now = to
}

// share steps any number of processes up to the next timer.
func (c *Calendar) share() {
	for !c.stopped && c.horizon > c.now {
		now := c.now
		c.workAll(math.Nextafter(now, math.Inf(1)))
		if c.now != now || c.horizon == now {
			continue
		}
		next := c.horizon
		for _, p := range c.processes {
			next = min(next, p.Next())
		}
		if math.IsInf(next, 1) {
			return
		}
		c.now = next
		c.workAll(next)
	}
}

// workAll holds every process to the given horizon, by a timer that never fires.
func (c *Calendar) workAll(until float64) {
	if c.fence == nil {
		c.fence = c.NewTimer(0, nil)
	}
	c.fence.Set(until)
	for _, p := range c.processes {
		p.Work()
	}
	c.fence.Cancel()
}

package scheduler

import (
	"math"

	"github.com/quanta-sim/quanta/internal/kernel"
)

// split cuts a job into turns: Job.Left of them have yet to begin, the last
// lasts Job.Last and each other Job.Full, overhead included. Counting turns
// instead of subtracting work is what makes skipping them exact.
//
// Under OnSwitch every turn is charged here, and refunded if it is no switch.
func split(j *kernel.Job, s *kernel.Setup) {
	work := j.Kind.Weight * s.Quantum
	turns := kernel.Quanta(j.Size, work)
	j.Turns, j.Left, j.Full, j.Last = turns, turns, work, j.Size-(turns-1)*work
	if s.Overhead == 0 {
		return
	}
	inFull, inLast := 1.0, 1.0
	switch s.OverheadOn {
	case kernel.OnQuantum:
		inFull = j.Kind.Weight
		inLast = max(1, kernel.Quanta(j.Size, s.Quantum)-(turns-1)*inFull)
	case kernel.OnPreemption:
		inLast = 0
	case kernel.OnTurn, kernel.OnSwitch:
	}
	j.Full += inFull * s.Overhead
	j.Last += inLast * s.Overhead
	j.Overhead = ((turns-1)*inFull + inLast) * s.Overhead
}

// refundOf returns what a turn saves if its job was also the server's last.
func refundOf(s kernel.Setup) float64 {
	if s.OverheadOn == kernel.OnSwitch {
		return s.Overhead
	}
	return 0
}

// roundRobin is prioritized round robin on one server.
//
// Each priority's jobs form a circle. The running job stays at its head until
// its turn ends, and rejoins by becoming its tail.
type roundRobin struct {
	kernel.Setup
	tails      []*kernel.Job
	occupied   levelSet
	jobs       int
	running    *kernel.Job
	began, end float64 // of the turn under way; began is kept only for Watch
	refund     float64
}

func newRoundRobin(s kernel.Setup) *roundRobin {
	r := &roundRobin{Setup: s, tails: make([]*kernel.Job, s.Levels), occupied: newLevelSet(s.Levels), refund: refundOf(s)}
	s.Calendar.OnRebase(func(by float64) { r.began, r.end = r.began-by, r.end-by })
	return r
}

func (r *roundRobin) Add(j *kernel.Job) {
	split(j, &r.Setup)
	r.jobs++
	level := j.Kind.Level
	tail := r.tails[level]
	if tail == nil {
		j.Next, r.tails[level] = j, j
		r.occupied.add(level)
		return
	}
	behind, atEnd := tail, true
	if r.InsertTop {
		atEnd = r.running == tail
		if r.running == tail.Next {
			behind = r.running
		}
	}
	j.Next, behind.Next = behind.Next, j
	if atEnd {
		r.tails[level] = j
	}
}

func (r *roundRobin) Work() {
	cal := r.Calendar
	for {
		now, horizon := cal.Now(), cal.Horizon()
		if j := r.running; j != nil {
			// At the horizon a job finishes before arrivals, but rejoins after them.
			if r.end >= horizon && (r.end > horizon || j.Left > 0) {
				return
			}
			now = r.end
			watch(&r.Setup, j, 0, r.began, now)
			if j.Left > 0 {
				r.tails[j.Kind.Level] = j
			} else {
				r.remove(j)
				cal.Advance(now)
				r.Finish(j)
				horizon = cal.Horizon()
			}
		}
		if r.jobs == 0 || now >= horizon {
			return
		}
		if r.Watch != nil {
			r.began, horizon = now, now
		}
		tail := &r.tails[r.occupied.best()]
		if j := *tail; j.Next == j {
			r.running, r.end = j, r.runAlone(j, now, horizon)
		} else {
			r.running, r.end = rotate(tail, now, horizon)
		}
	}
}

// remove takes the running job out of its circle.
func (r *roundRobin) remove(j *kernel.Job) {
	r.running = nil
	r.jobs--
	level := j.Kind.Level
	if j.Next == j {
		r.tails[level] = nil
		r.occupied.remove(level)
	} else {
		r.tails[level].Next = j.Next
	}
}

// runAlone gives a job turn after turn, up to the one that finishes it or
// reaches the horizon, and returns that turn's end.
func (r *roundRobin) runAlone(j *kernel.Job, now, horizon float64) float64 {
	j.Start = min(j.Start, now)
	if j != r.running { // only its first turn can be a switch
		now += r.refund
		j.Overhead += r.refund
	}
	full := j.Full - r.refund
	turns, end := j.Left, now+(j.Left-1)*full
	if turns > 1 && end >= horizon {
		turns = max(1, min(turns-1, math.Ceil((horizon-now)/full)))
		end = now + turns*full
	} else {
		end += j.Last - r.refund
	}
	j.Left -= turns
	j.Overhead -= turns * r.refund
	return end
}

// rotate takes turns round a circle, up to the one that finishes a job or
// reaches the horizon, and returns that turn's job and end. Once a whole round
// has passed it skips all the further ones that fit, so it walks at most two.
func rotate(tail **kernel.Job, now, horizon float64) (*kernel.Job, float64) {
	last := *tail
	for {
		round, fewest := 0.0, never
		for before, j := last, last.Next; ; before, j = j, j.Next {
			j.Start = min(j.Start, now)
			j.Left--
			if j.Left <= 0 {
				*tail = before
				return j, now + j.Last
			}
			now += j.Full
			if now >= horizon {
				*tail = before
				return j, now
			}
			round += j.Full
			fewest = min(fewest, j.Left)
			if j == last {
				break
			}
		}
		// The next round must begin before the horizon, and hold no job's last turn.
		rounds := min(fewest, math.Ceil((horizon-now)/round)) - 1
		if rounds > 0 {
			now += rounds * round
			for j := last.Next; ; j = j.Next {
				j.Left -= rounds
				if j == last {
					break
				}
			}
		}
	}
}

func (r *roundRobin) Next() float64 {
	if r.running == nil {
		return never
	}
	return r.end
}

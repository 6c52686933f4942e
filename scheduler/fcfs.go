package scheduler

import "github.com/quanta-sim/quanta/internal/kernel"

// fcfs serves jobs, or their cycles, in the order that they join the queue.
type fcfs struct {
	switching
	ready kernel.Ring
}

func (f *fcfs) add(j *kernel.Job)    { f.ready.PushBack(j) }
func (f *fcfs) rejoin(j *kernel.Job) { f.ready.PushBack(j) }

func (f *fcfs) next(previous int64) (*kernel.Job, float64, bool) {
	return f.whole(f.ready.Pop(), previous)
}

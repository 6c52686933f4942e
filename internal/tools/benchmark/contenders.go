package main

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/quanta-sim/quanta/dist"
	"github.com/quanta-sim/quanta/sim"
)

// A contender gives its time for one job, in nanoseconds.
type contender struct {
	name, against string
	time          func() (float64, error)
}

func contenders(quanta binary, o options) []contender {
	all := []contender{{name: floor, time: timeOf(o.jobs, func() error { return lindley(o.jobs) })}}
	if o.peer != "" {
		all = append(all, contender{"peer, M/M/1", mm1, timeOf(o.peerJobs, func() error { return exec.Command(o.peer).Run() })})
	}
	for _, w := range workloads() {
		all = append(all, contender{w.name, w.against, timeOf(o.jobs, func() error { return quanta.command(w, o.jobs, 1, 1).Run() })})
	}
	const replications = 40 // of a tenth of the jobs each
	for workers, c := range []contender{{name: "one worker", against: "two workers"}, {name: "two workers"}} {
		c.time = timeOf(o.jobs/10*replications, func() error { return quanta.command(lossSystem(), o.jobs/10, replications, workers+1).Run() })
		all = append(all, c)
	}
	for timers := 10; timers <= 1_000_000; timers *= 10 {
		c := contender{name: fmt.Sprintf("calendar, %d timers", timers), time: func() (float64, error) { return hold(timers, o.jobs/10) }}
		if timers > 10 {
			c.against = "calendar, 10 timers"
		}
		all = append(all, c)
	}
	return all
}

func timeOf(jobs int, work func() error) func() (float64, error) {
	return func() (float64, error) {
		start := time.Now()
		err := work()
		return float64(time.Since(start)) / float64(jobs), err
	}
}

// lindley is the floor: M/M/1 with no calendar and no statistics.
func lindley(jobs int) error {
	r, wait := rand.New(rand.NewPCG(1, 2)), 0.0
	for range jobs {
		wait = max(0, wait+r.ExpFloat64()-r.ExpFloat64()*(1/0.9))
	}
	if wait > 1000 { // Using the result keeps the compiler from dropping the loop.
		return fmt.Errorf("a wait of %v", wait)
	}
	return nil
}

// hold times events on a calendar where each of so many timers sets itself again as it fires.
func hold(timers, events int) (float64, error) {
	cal, stream, left := sim.New(), dist.NewStream(dist.StreamName{}), events
	gap := dist.Exponential{Mean: 1}
	for range timers {
		var t *sim.Timer
		t = cal.NewTimer(0, func() {
			t.Set(cal.Now() + gap.Sample(stream))
			if left--; left == 0 {
				cal.Stop()
			}
		})
		t.Set(gap.Sample(stream))
	}
	return timeOf(events, func() error { cal.Run(); return nil })()
}

// A binary is the path of the quanta that is measured.
type binary string

func (b binary) command(w workload, jobs, replications, workers int) *exec.Cmd {
	cmd := exec.Command(string(b), "run", "-", "--format", "csv",
		"--jobs", strconv.Itoa(jobs), "--replications", strconv.Itoa(replications), "--workers", strconv.Itoa(workers))
	for _, setting := range w.settings {
		cmd.Args = append(cmd.Args, "--set", setting)
	}
	cmd.Stdin = strings.NewReader(w.model)
	return cmd
}

func (b binary) printMemory(lengths ...int) error {
	for _, jobs := range lengths {
		cmd := b.command(lossSystem(), jobs, 1, 1)
		if err := cmd.Run(); err != nil {
			return err
		}
		fmt.Printf("peak memory of the loss system, %.0e jobs: %.1f MiB\n", float64(jobs), peakBytes(cmd.ProcessState)/(1<<20))
	}
	fmt.Println()
	return nil
}

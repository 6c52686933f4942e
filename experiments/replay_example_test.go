package experiments_test

import (
	"context"
	"log"
	"math"
	"os"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
	"github.com/quanta-sim/quanta/scheduler"
)

// newestFirst runs the latest arrival to its end.
type newestFirst []scheduler.Job

func (s *newestFirst) Add(j scheduler.Job) { *s = append(*s, j) }

func (s *newestFirst) Next() (j scheduler.Job, turn float64) {
	j, *s = (*s)[len(*s)-1], (*s)[:len(*s)-1]
	return j, math.Inf(1)
}

// A trace runs under a policy of one's own as it does under a built-in one.
func ExampleReplay() {
	var spec model.Spec
	if err := spec.Set("station.policy", "newest_first"); err != nil {
		log.Fatal(err)
	}
	opts := experiments.ReplayOptions{Log: os.Stdout}
	opts.Policies = map[string]scheduler.Factory{
		"newest_first": func(scheduler.Settings) scheduler.Policy { return new(newestFirst) },
	}
	jobs := strings.NewReader("arrival,size\n0,3\n1,2\n2,0.5\n")
	if _, err := experiments.Replay(context.Background(), &spec, jobs, opts); err != nil {
		log.Fatal(err)
	}
	// Output:
	// id,class,arrival,size,admitted,start,finish,outcome
	// 1,jobs,0,3,0,0,3,done
	// 2,jobs,1,2,1,3.5,5.5,done
	// 3,jobs,2,0.5,2,3,3.5,done
}

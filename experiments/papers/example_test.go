package papers_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/quanta-sim/quanta/experiments/papers"
)

func ExampleReproduce() {
	dir, err := os.MkdirTemp("", "papers")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	claims, err := papers.Reproduce(context.Background(), dir, papers.Options{Papers: []string{"multi-server-priority"}, Quick: true})
	if err != nil {
		fmt.Println(err)
	}
	for _, c := range claims {
		if c.Verdict == "does not hold" {
			fmt.Println(c.Statement)
		}
	}
	// Output:
	// With one server and a service rate of 16, class 1 waits 0.0515.
	// Table 1 holds the waits that equation 24 gives.
	// Table 2 holds the waits that equation 24 gives.
}

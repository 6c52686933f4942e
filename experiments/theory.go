package experiments

import "github.com/quanta-sim/quanta/results"

// addTheory fills the theory columns. No formula is built yet.
func addTheory(*results.Results) {}

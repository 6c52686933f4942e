package model

// Input past these limits is refused. docs/model.md lists them.
const (
	maxFileSize          = 4 << 20
	maxNodes             = 300_000 // keys and values in a file, with its aliases expanded
	maxDepth             = 32
	maxClasses           = 10_000
	maxServers           = 1_000_000
	maxCapacity          = 1_000_000_000
	maxWeight            = 1_000_000
	maxPriority          = 1_000_000_000
	maxCycles            = 100_000 // a job's mean
	maxByK               = 10_000
	maxJobs              = 1_000_000_000_000
	maxReplications      = 10_000_000
	maxPoints            = 10_000
	maxCells             = 500_000 // points × classes × (1 + by_k)
	maxAxes              = 100
	maxSweptValues       = 50_000_000 // points × values in distributions
	valuesInDistribution = 25         // what each counts for besides its lists
	minPositive          = 1e-30
	maxNumber            = 1e30
)

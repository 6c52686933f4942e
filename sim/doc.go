// Package sim is a clock and a heap calendar for discrete-event simulation.
//
// A [Timer] calls a function at a simulated time, and can be set, moved and
// cancelled. Timers that tie fire by rank, then in the order they were set.
// A [Process] works between timers, so its small steps need no events.
//
// A calendar belongs to one goroutine.
package sim

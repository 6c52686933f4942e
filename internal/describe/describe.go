// Package describe puts models and metrics into words, for tables and pages.
package describe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/quanta-sim/quanta/internal/text"
	"github.com/quanta-sim/quanta/model"
)

// Station lists a model's main settings, less those whose keys are swept.
func Station(m *model.Model, swept []string) string {
	s := m.Station
	var parts []string
	add := func(key string, applies bool, words string) {
		if applies && !slices.Contains(swept, key) {
			parts = append(parts, words)
		}
	}
	add("station.policy", true, s.Policy)
	add("station.servers", true, text.Plural(s.Servers, "server"))
	add("station.quantum", s.Quantum > 0 && s.Uses("quantum"), "quantum "+text.Number(s.Quantum))
	add("station.overhead", s.Overhead > 0, fmt.Sprintf("overhead %s a %s", text.Number(s.Overhead), s.OverheadOn))
	add("station.capacity", s.Capacity > 0, "capacity "+text.Count(s.Capacity))
	add("station.reserve", s.Reserve, "reservation")
	add("station.when_full", s.Loses(), "jobs are lost when it is full")
	add("station.when_full", s.Capacity > 0 && !s.Loses(), "jobs wait outside when it is full")
	loadSwept := slices.ContainsFunc(swept, func(key string) bool {
		return key == "load" || key == "station.servers" || strings.HasPrefix(key, "classes")
	})
	if len(m.Classes) > 0 && m.Classes[0].Arrival != nil && !loadSwept {
		parts = append(parts, "load "+text.Number(text.Round(m.Load(), 4)))
	}
	return strings.Join(parts, ", ")
}

// Values writes a point of a sweep: "station.quantum=0.1, load=0.5".
func Values(keys, values []string) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = key + "=" + values[i]
	}
	return strings.Join(parts, ", ")
}

// MainMetrics returns the few metrics that matter for a model.
func MainMetrics(m *model.Model) []string {
	s := m.Station
	metrics := []string{"sojourn", "wait"}
	if s.Loses() {
		metrics = append(metrics, "loss")
	} else if s.Capacity > 0 {
		metrics = append(metrics, "admission_wait")
	}
	if m.Measure.Cost {
		metrics = append(metrics, "cost")
	}
	return append(metrics, "sojourn_p95", "utilization")
}

// Metric says what a metric means, in a few words.
func Metric(name string) string {
	return map[string]string{
		"sojourn":        "mean time from a job's arrival to its finish",
		"sojourn_sd":     "standard deviation of that time",
		"sojourn_p50":    "half of the jobs take no longer than this",
		"sojourn_p95":    "95% of jobs take no longer than this",
		"sojourn_p99":    "99% of jobs take no longer than this",
		"wait":           "the part of the sojourn in which the job is not being served",
		"admission_wait": "the part of the wait spent outside, for want of capacity",
		"first_wait":     "time from admission until a server first turns to the job",
		"loss":           "share of arrivals rejected for want of capacity",
		"turns":          "turns that a job takes",
		"throughput":     "jobs served in a unit of time",
		"in_system":      "mean number of jobs present",
		"in_queue":       "mean number of jobs present and not being served",
		"utilization":    "share of server time that is busy",
		"overhead_share": "share of server time spent on overhead",
		"cost":           "mean of wait × exp(−cost_rate × size)",
	}[name]
}

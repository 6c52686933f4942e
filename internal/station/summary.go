package station

import (
	"math"
	"slices"

	"github.com/quanta-sim/quanta/internal/metric"
)

// Summary returns the measures of each class and then of all together, once
// the calendar has run.
//
// Rates and time averages are the measured jobs' totals over the time in which
// they arrived. If every arrival is measured, that time runs to the last event.
func (s *Station) Summary() []metric.Class {
	length := s.window.length
	if math.IsNaN(length) {
		length = s.cal.Now() - s.window.opened
	}
	if length == 0 {
		length = math.NaN()
	}
	all := tally{byK: make([]kTally, s.ByK)}
	classes := make([]metric.Class, 0, len(s.tallies)+1)
	for i := range s.tallies {
		t := &s.tallies[i]
		t.flush()
		all.merge(t)
		classes = append(classes, s.summarize(t, length))
	}
	return append(classes, s.summarize(&all, length))
}

func (s *Station) summarize(t *tally, length float64) metric.Class {
	scale, sojourn := s.Setup.Scale, &t.sojourn.moments
	served := float64(sojourn.Count())
	c := metric.Class{Arrivals: sojourn.Count() + t.lost, ByK: make([][len(metric.ByK)]float64, len(t.byK))}

	sd := s.denoise(sojourn.SD(), sojourn.Mean())
	for i, q := range t.histogram.Quantiles(metric.Shares[:]...) {
		if served == 1 || sd == 0 { // one value, known better than its bin
			q = sojourn.Mean()
		}
		c.Quantiles[i] = q / scale
	}
	percentile := func(share float64) float64 { return c.Quantiles[slices.Index(metric.Shares[:], share)] }

	wait, cost := t.total.wait, t.total.cost
	nobodyWaits := served > 0 && s.denoise(wait/served, sojourn.Mean()) == 0
	if nobodyWaits {
		wait, cost = 0, 0
	}
	busy, serverTime := t.total.size+t.total.overhead, length*float64(s.Setup.Servers)
	c.Values = [metric.Count]float64{
		metric.Sojourn:       sojourn.Mean() / scale,
		metric.SojournSD:     sd / scale,
		metric.SojournP50:    percentile(0.5),
		metric.SojournP95:    percentile(0.95),
		metric.SojournP99:    percentile(0.99),
		metric.Wait:          wait / served / scale,
		metric.AdmissionWait: t.total.admissionWait / served / scale,
		metric.FirstWait:     t.total.firstWait / served / scale,
		metric.Loss:          float64(t.lost) / float64(c.Arrivals),
		metric.Turns:         t.total.turns / served,
		metric.Throughput:    served * scale / length,
		metric.InSystem:      (wait + busy) / length,
		metric.InQueue:       wait / length,
		metric.Utilization:   busy / serverTime,
		metric.OverheadShare: t.total.overhead / serverTime,
		metric.Cost:          cost / served / scale,
	}
	if t.total.turns == 0 { // the policy has no turns
		c.Values[metric.Turns] = math.NaN()
	}
	if !s.Cost {
		c.Values[metric.Cost] = math.NaN()
	}
	for k := range t.byK {
		cell := &t.byK[k]
		m, wait := &cell.sojourn.moments, cell.wait
		if nobodyWaits {
			wait = 0
		}
		c.ByK[k] = [...]float64{m.Mean() / scale, s.denoise(m.SD(), m.Mean()) / scale, wait / float64(m.Count()) / scale}
	}
	return c
}

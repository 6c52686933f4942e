package theory

import "math"

// PriorityWaits returns the mean waits under non-preemptive priority on several
// servers, for Poisson arrivals at those rates, the best priority first, and
// exponential sizes with rate mu. Stable priorities have a finite wait even if
// worse ones do not.
//
// It is equation 24 of Mustafa, Mahmoud, El-Azhary and Ramli, "Delay Control in
// Multi-Class Multi-Server RST-based Communication Networks Via M/K Setting".
func PriorityWaits(servers int, mu float64, rates []float64) []float64 {
	waits, _ := priorityMoments(servers, mu, rates)
	return waits
}

// priorityMoments uses that the servers, while all are busy, act as one that is m times as fast.
func priorityMoments(servers int, mu float64, rates []float64) (means, variances []float64) {
	total := 0.0
	for _, rate := range rates {
		total += rate
	}
	gap := 1 / (float64(servers) * mu)
	job := stream{1, gap, 2 * gap * gap, 6 * gap * gap * gap}
	blocking := stream{}.plus(job, ErlangC(servers, total/mu)/gap)
	var better stream
	for _, rate := range rates {
		upTo := better.plus(job, rate)
		mean, variance := math.Inf(1), math.Inf(1)
		if upTo.load < saturated {
			mean, variance = cobham(better, upTo, blocking)
		}
		means, variances, better = append(means, mean), append(variances, variance), upTo
	}
	return means, variances
}

func (s *system) multiServerPriority() error {
	if err := s.needs("priorities on several servers", s.poisson, s.memoryless, s.unlimited); err != nil {
		return err
	}
	s.formula = "non-preemptive priority on m servers (Mustafa and others, equation 24)"
	levels := s.levels()
	rates := make([]float64, len(levels))
	for i, level := range levels {
		rates[i] = s.streamOf(level).rate
	}
	means, variances := priorityMoments(s.Servers, 1/s.meanSize(), rates)
	for i, level := range levels {
		for _, c := range level {
			if c.unstable = math.IsInf(means[i], 1); !c.unstable {
				s.queue(c, means[i], variances[i])
			}
		}
	}
	return nil
}

package theory_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/quanta-sim/quanta/theory"
)

func TestSaturationPoints(t *testing.T) {
	sq := theory.TimeSharing{Lambda: 0.9, Mu: 1, Quantum: 0.5, Swap: 0.05}
	mq := sq
	mq.Multi = true
	assert.InDelta(t, 0.887, sq.Saturation(), 0.0005)
	assert.InDelta(t, 0.910, mq.Saturation(), 0.0005)
	for _, wait := range []float64{sq.Wait(1), sq.ApproximateWait(2), sq.MeanWait(), mq.Cost(-1)} {
		assert.True(t, math.IsInf(wait, 1))
	}
}

func TestEquation40AsItIsPrinted(t *testing.T) {
	const lambda, mu, q, s = 1.2, 2.0, 0.7, 0.1
	delta, gamma := math.Exp(-mu*q), 1-math.Exp(-lambda*q)
	xi := delta * (1 - gamma) / (1 - gamma*delta)
	tau, rho := (1-xi)/mu, lambda/mu*(1+mu*s*(1-gamma*delta)/(1-delta))
	square := 2 / (mu * mu) * (1 + mu*s*(1-gamma*delta)/(1-delta) +
		mu*mu*s*(delta*q*(1-gamma)+s*(1-gamma*delta)*(1-2*gamma*delta+delta)/2)/((1-delta)*(1-delta)))
	m1, alpha, sigma := lambda*lambda*square/(2*(1-rho)), xi+lambda*(tau+s), lambda*delta*q/(1-delta)
	z0 := lambda*s/(1-xi)*(s/2+tau) + lambda*(1-delta*(mu*q+1))/(mu*mu*(1-delta)) + sigma*tau
	behind, x := xi*(lambda*s/(1-xi)+sigma)+lambda*z0, gamma+alpha*(1-gamma)
	for _, k := range []float64{1, 2, 6, 20} {
		want := z0 + rho*(1-xi)/(lambda*(1-alpha))*(behind+m1+1/(1-alpha)-(behind+alpha*(m1+1/(1-alpha)))*math.Pow(x, k-1)+
			(k-1)*gamma-(1-math.Pow(x, k))/((1-alpha)*(1-gamma)))
		assert.InEpsilon(t, want, theory.TimeSharing{Lambda: lambda, Mu: mu, Quantum: q, Swap: s, Multi: true}.ApproximateWait(int(k)), 1e-12)
	}
}

func TestLimitsOfTheQuantum(t *testing.T) {
	for _, multi := range []bool{false, true} {
		tiny := theory.TimeSharing{Lambda: 0.8, Mu: 1, Quantum: 1e-12, Multi: multi}
		assert.InEpsilon(t, 4, tiny.MeanWait(), 1e-10)
		assert.InEpsilon(t, 4e-3, tiny.Wait(1e9), 1e-8) // equation 27
		huge := theory.TimeSharing{Lambda: 0.8, Mu: 1, Quantum: 1e9, Swap: 0.1, Multi: multi}
		assert.InEpsilon(t, 0.8/0.12*1.105, huge.MeanWait(), 1e-13) // equation 28 of the errata
	}
}

// Two quanta a turn take the route through the cyclic priority queue.
func TestSQIsACyclicQueue(t *testing.T) {
	settings := []string{"station={policy: round_robin, quantum: 0.5, overhead: 0.05}", "measure.cost_rate=3"}
	requireSame(t, solve(t, twoClasses, settings...), solve(t, twoClasses, append(settings, "station.quantum=0.25", "classes.*.weight=2")...), 1e-12)
}

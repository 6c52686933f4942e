package papers

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/quanta-sim/quanta/theory"
)

// The formulas here are written out symbol by symbol, as the paper has them.
func TestEquations13And14AreAsPrinted(t *testing.T) {
	const lambda, mu, q, s, a = 0.6, 1.3, 0.5, 0.05, 2.0
	delta, gamma, epsilon := math.Exp(-mu*q), 1-math.Exp(-lambda*q), math.Exp(-(mu+a)*q)
	xi := delta * (1 - gamma) / (1 - gamma*delta)
	tau := (1 - xi) / mu
	alpha := xi + lambda*(tau+s)
	rho := lambda / mu * (1 + mu*s*(1-gamma*delta)/(1-delta))
	square := 2 / (mu * mu) * (1 + mu*s*(1-gamma*delta)/(1-delta) +
		mu*mu*s*(delta*q*(1-gamma)+s*(1-gamma*delta)*(1-2*gamma*delta+delta)/2)/((1-delta)*(1-delta)))
	m1 := lambda * lambda * square / (2 * (1 - rho))
	sigma := lambda * delta * q / (1 - delta)
	z0 := lambda*s/(1-xi)*(s/2+tau) + lambda*(1-delta*(mu*q+1))/(mu*mu*(1-delta)) + sigma*tau
	behind := xi*(lambda*s/(1-xi)+sigma) + lambda*z0
	x := gamma + alpha*(1-gamma)

	system := theory.TimeSharing{Lambda: lambda, Mu: mu, Quantum: q, Swap: s, Multi: true}
	for k := 1.0; k <= 6; k++ {
		want := z0 + rho*(1-xi)/(1-alpha)*(behind+m1+1/(1-alpha)-(behind+alpha*(m1+1/(1-alpha)))*math.Pow(x, k-1)+
			(k-1)*gamma-(1-math.Pow(x, k))/((1-alpha)*(1-gamma)))
		assert.InEpsilon(t, want, equation13(system, int(k)), 1e-10)
	}
	want := mu / (mu + a) * (z0 + rho*(1-xi)*(behind*epsilon*(1-gamma)+m1*(1-gamma*epsilon)+gamma*epsilon*epsilon*(1-gamma)/(1-epsilon))/(1-epsilon*x))
	assert.InEpsilon(t, want, waitFormula(equation13).cost(system, a), 1e-10)
}

func TestRaschWithAQuantumThatNoJobOutlastsIsMM1(t *testing.T) {
	assert.InEpsilon(t, 0.8/(1-0.8), rasch(theory.TimeSharing{Lambda: 0.8, Mu: 1, Quantum: 100, Swap: 0.05}, 1), 1e-12)
}

package dist

import (
	"crypto/sha256"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var _ rand.Source = (*Stream)(nil)

// This spells a stream out in big integers, from O'Neill's PCG XSL RR 128/64, and so pins it for good.
func TestAStreamIsPCGSeededByTheHashOfItsName(t *testing.T) {
	hash := sha256.Sum256([]byte("\x00\x00\x00\x00\x00\x00\x00\x07" + "\x00\x00\x00\x00\x00\x00\x00\x02" + "\x00\x00\x00\x00\x00\x00\x00\x04goldarrival"))
	state := new(big.Int).SetBytes(hash[:16])
	multiplier, _ := new(big.Int).SetString("47026247687942121848144207491837523525", 10)
	increment, _ := new(big.Int).SetString("117397592171526113268558934119004209487", 10)
	s := NewStream(StreamName{Seed: 7, Replication: 2, Class: "gold", Purpose: "arrival"})
	for range 100 {
		state.Mul(state, multiplier).Add(state, increment).Mod(state, new(big.Int).Lsh(big.NewInt(1), 128))
		high := new(big.Int).Rsh(state, 64).Uint64()
		folded, turn := high^new(big.Int).Mod(state, new(big.Int).Lsh(big.NewInt(1), 64)).Uint64(), high>>58
		require.Equal(t, folded>>turn|folded<<(64-turn), s.Uint64())
	}
}

func TestNamesThatDifferGiveUncorrelatedStreams(t *testing.T) {
	const n = 50_000
	base := StreamName{Seed: 1, Class: "ab", Purpose: "c"}
	for _, other := range []StreamName{
		{Seed: 2, Class: "ab", Purpose: "c"}, {Seed: 1, Replication: 1, Class: "ab", Purpose: "c"},
		{Seed: 1, Class: "a", Purpose: "bc"}, {Seed: 1, Class: "ab", Purpose: "d"},
	} {
		a, b, sum := NewStream(base), NewStream(other), 0.0
		for range n {
			sum += 12 * (a.Float64() - 0.5) * (b.Float64() - 0.5)
		}
		assert.InDelta(t, 0, sum/math.Sqrt(n), 4.5, "%+v", other)
	}
}

func TestUniformsAreNeverZeroOrOne(t *testing.T) {
	assert.Positive(t, unit(0))
	assert.Less(t, unit(math.MaxUint64), 1.0)
}

func TestTheZigguratsTopLayerHasTheOthersArea(t *testing.T) {
	area := (tailStart + 1) * math.Exp(-tailStart)
	assert.InEpsilon(t, area, edges[layers-1]*(1-heights[layers-1]), 1e-9)
}

// The wedges and the tail are too rare for the test of all distributions to see.
func TestExponentialTailAndHead(t *testing.T) {
	const n = 20_000_000
	marks := []float64{0.001, 0.02, 7, tailStart, 11}
	above := make([]float64, len(marks))
	s := NewStream(StreamName{Seed: 1})
	for range n {
		x := s.exponential()
		for i := 0; i < len(marks) && x > marks[i]; i++ {
			above[i]++
		}
	}
	for i, mark := range marks {
		p := math.Exp(-mark)
		assert.InDelta(t, n*p, above[i], 4.5*math.Sqrt(n*p*(1-p)), "above %v", mark)
	}
}

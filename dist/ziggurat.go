package dist

import "math"

// The ziggurat of Marsaglia and Tsang, "The Ziggurat Method for Generating
// Random Variables", for the unit exponential. Its layers have equal areas, and
// a point left of the next layer's edge is under the curve for certain. With
// 1,024 layers that settles over 99% of draws.
const (
	layers = 1024
	// tailStart is the edge for which the top layer ends at the curve's peak.
	tailStart = 9.256164544265544
)

var edges, heights = ziggurat()

func ziggurat() (x, y [layers + 1]float64) {
	area := (tailStart + 1) * math.Exp(-tailStart)
	x[0], x[1], y[1] = tailStart+1, tailStart, math.Exp(-tailStart)
	for i := 1; i < layers-1; i++ {
		y[i+1] = y[i] + area/x[i]
		x[i+1] = -math.Log(y[i+1])
	}
	y[layers] = 1
	return x, y
}

// propose returns a point of a layer, and whether it is certainly under the curve.
func propose(bits uint64) (x float64, certain bool) {
	layer := bits % layers
	x = unit(bits) * edges[layer]
	return x, x < edges[layer+1]
}

// exponential draws a unit exponential.
func (s *Stream) exponential() float64 {
	var x [1]float64
	s.exponentials(x[:], 1)
	return x[0]
}

// exponentials draws a block. A call for each draw would cost a third more.
func (s *Stream) exponentials(dst []float64, mean float64) {
	for i := range dst {
		bits := s.Uint64()
		x, certain := propose(bits)
		if !certain {
			x = s.settle(bits, x)
		}
		dst[i] = mean * x
	}
}

// settle finishes a draw whose point may lie above the curve.
func (s *Stream) settle(bits uint64, x float64) float64 {
	layer := bits % layers
	if layer == 0 {
		return tailStart + s.exponential()
	}
	if heights[layer]+s.Float64()*(heights[layer+1]-heights[layer]) < math.Exp(-x) {
		return x
	}
	return s.exponential()
}

package dist

// Erlang is the sum of K exponential phases. Mean is that of the sum.
type Erlang struct {
	K    int
	Mean float64
}

// Past this many phases one gamma draw is cheaper than the sum.
const summedPhases = 8

// Sample implements [Distribution].
func (d Erlang) Sample(s *Stream) float64 {
	var x [1]float64
	d.fill(s, x[:])
	return x[0]
}

// Moment implements [Distribution].
func (d Erlang) Moment(n int) float64 { return d.gamma().Moment(n) }

// CDF implements [Distribution].
func (d Erlang) CDF(x float64) float64 { return d.gamma().CDF(x) }

func (d Erlang) gamma() Gamma { return Gamma{Mean: d.Mean, SCV: 1 / float64(d.K)} }

func (d Erlang) scale(by float64) Distribution { return Erlang{d.K, d.Mean * by} }

func (d Erlang) fill(s *Stream, dst []float64) {
	phase := d.Mean / float64(d.K)
	for i := range dst {
		if d.K > summedPhases {
			dst[i] = d.gamma().Sample(s)
			continue
		}
		sum := 0.0
		for range d.K {
			sum += s.exponential()
		}
		dst[i] = phase * sum
	}
}

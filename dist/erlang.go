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
	if d.K > summedPhases {
		return d.gamma().Sample(s)
	}
	sum := 0.0
	for range d.K {
		sum += float64(d.Mean / float64(d.K) * s.exponential()) // rounded as in fill, on any processor
	}
	return sum
}

// Moment implements [Distribution].
func (d Erlang) Moment(n int) float64 { return d.gamma().Moment(n) }

// CDF implements [Distribution].
func (d Erlang) CDF(x float64) float64 { return d.gamma().CDF(x) }

func (d Erlang) gamma() Gamma { return Gamma{Mean: d.Mean, SCV: 1 / float64(d.K)} }

func (d Erlang) scale(by float64) Distribution { return Erlang{d.K, d.Mean * by} }

func (d Erlang) fill(s *Stream, dst []float64) {
	if d.K > summedPhases {
		for i := range dst {
			dst[i] = d.Sample(s)
		}
		return
	}
	var buffer [128]float64
	for len(dst) > 0 {
		n := min(len(dst), len(buffer)/d.K)
		s.exponentials(buffer[:n*d.K], d.Mean/float64(d.K))
		for i := range dst[:n] {
			sum := 0.0
			for k := range d.K {
				sum += buffer[uint(i*d.K+k)%uint(len(buffer))] // The remainder only spares a bounds check.
			}
			dst[i] = sum
		}
		dst = dst[n:]
	}
}

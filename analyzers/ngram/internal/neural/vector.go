package neural

import "math"

// width is the size of the hidden layer. It must be a multiple of four.
const width = 48

type vector [width]float32

// dot and add are most of training, and Go does not unroll loops.

func (v *vector) dot(u *vector) float32 {
	var a, b, c, d float32
	for i := 0; i < width-3; i += 4 {
		a, b, c, d = a+v[i]*u[i], b+v[i+1]*u[i+1], c+v[i+2]*u[i+2], d+v[i+3]*u[i+3]
	}
	return a + b + c + d
}

func (v *vector) add(scale float32, u *vector) {
	for i := 0; i < width-3; i += 4 {
		v[i] += scale * u[i]
		v[i+1] += scale * u[i+1]
		v[i+2] += scale * u[i+2]
		v[i+3] += scale * u[i+3]
	}
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

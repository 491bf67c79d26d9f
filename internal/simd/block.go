package simd

import "math"

// Block holds the values of a function at the nodes of a panel.
type Block = [16]float64

// Operation is one of the four of arithmetic.
type Operation int

// The operations.
const (
	Add Operation = iota
	Sub
	Mul
	Div
)

func combineGo(op Operation, x, y, out *Block) {
	switch op {
	case Add:
		for i := range out {
			out[i] = x[i] + y[i]
		}
	case Sub:
		for i := range out {
			out[i] = x[i] - y[i]
		}
	case Mul:
		for i := range out {
			out[i] = x[i] * y[i]
		}
	case Div:
		for i := range out {
			out[i] = x[i] / y[i]
		}
	}
}

func scaleGo(s float64, x, out *Block) {
	for i := range out {
		out[i] = s * x[i]
	}
}

func axpyGo(s float64, x, y, out *Block) {
	for i := range out {
		out[i] = s*x[i] + y[i]
	}
}

func addProductGo(x, y, z, out *Block) {
	for i := range out {
		out[i] = x[i]*y[i] + z[i]
	}
}

func sqrtGo(x, out *Block) {
	for i := range out {
		out[i] = math.Sqrt(x[i])
	}
}

// Norms returns the sum of the moduli of x, and the largest of them that is not NaN.
func Norms(x *Block) (sum, peak float64) {
	var both [2]float64
	norms(x, &both)
	return both[0], both[1]
}

func normsGo(x *Block, out *[2]float64) {
	var sum, peak float64
	for _, value := range x {
		size := math.Abs(value)
		if sum += size; size > peak {
			peak = size
		}
	}
	*out = [2]float64{sum, peak}
}

var ones = Block{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}

// Fill sets every entry to one value.
func Fill(value float64, out *Block) { Scale(value, &ones, out) }

func apply(f func(float64) float64, x, out *Block) {
	for i, value := range x {
		out[i] = f(value)
	}
}

// Sin sets out to the sines of x, to within a unit in the last place. The two must not overlap.
func Sin(x, out *Block) {
	if !shiftedSin(x, out, 0) {
		apply(math.Sin, x, out)
	}
}

// Cos sets out to the cosines of x, on the same terms as Sin.
func Cos(x, out *Block) {
	if !shiftedSin(x, out, 1) {
		apply(math.Cos, x, out)
	}
}

// Exp sets out to the exponentials of x, on the same terms as Sin.
func Exp(x, out *Block) {
	if !exp(x, out) {
		apply(math.Exp, x, out)
	}
}

// Ones returns the Block that is 1 at every place.
func Ones() Block { return ones }

// Package gauss holds the 16-point Gauss–Legendre rule on [0, 1], and the calculus of a function that
// is known at its nodes: its integral, its derivative, and whether the nodes resolve it.
package gauss

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
)

// Order is the number of Gauss–Legendre nodes on a panel. They never touch its ends, so a jump
// there is never sampled. Tuned; the kernels are generated for this number.
const Order = 16

// The rows of the analysis operator that follow the Order rows of the derivative.
const (
	rowLeft  = Order + iota // the value at s = 0
	rowRight                // the value at s = 1
	rowTail                 // the last two Legendre coefficients
	_
	analysisRows
	// rowPeak follows them in the result: the largest modulus of a node value.
	rowPeak = analysisRows
	// analysisSize pads a column to whole cache lines.
	analysisSize = 24
)

// rulePrecision leaves the tables correctly rounded after their sums have cancelled a few digits.
// Derived: one Newton step from float64 gives about 100 bits.
const rulePrecision = 128

// The tables of the rule on [0, 1]. The matrices are stored by columns, as the kernels read them.
var (
	// Nodes are those of the Gauss–Legendre rule on [0, 1].
	Nodes [Order]float64
	// Weights are its weights.
	Weights [Order]float64
	// Integration maps node values to ∫₀ˢ at each node; the weights follow as one more column. It is
	// on the heap, as analysis is, because a block of this size starts on a cache line there.
	Integration *[Order + 1][Order]float64
	// Remainder maps node values to ∫ₛ¹ at each node.
	Remainder *[Order][Order]float64
	// analysis maps node values to the derivative at the nodes and to the rows named above.
	analysis *[Order][analysisSize]float64
)

func init() {
	Integration, analysis = new([Order + 1][Order]float64), new([Order][analysisSize]float64)
	Remainder = new([Order][Order]float64)
	var start, unused [Order]float64
	quad.Legendre{}.FixedLocations(start[:], unused[:], -1, 1)
	slices.Sort(start[:])

	var nodes [Order]legendre
	for j, x := range start {
		nodes[j] = legendreAtRoot(x)
	}
	for j, from := range nodes {
		// On [0, 1] the weight is 1/((1 - x²) P'ₙ(x)²), and the Lagrange polynomial of node j has
		// the Legendre coefficients (2k + 1) wⱼ Pₖ(xⱼ).
		weight := quo(toBig(1), mul(sub(toBig(1), mul(from.x, from.x)), mul(from.slope[Order], from.slope[Order])))
		var lagrange [Order]*big.Float
		for k := range lagrange {
			lagrange[k] = mul(toBig(float64(2*k+1)), mul(weight, from.value[k]))
		}
		Nodes[j], Weights[j] = toFloat(from.integral[0]), toFloat(weight)
		Integration[Order][j] = Weights[j]
		for i, at := range nodes {
			Integration[j][i] = dot(lagrange[:], func(k int) *big.Float { return at.integral[k] })
			Remainder[Order-1-j][Order-1-i] = Integration[j][i] // the nodes are symmetric
			analysis[j][i] = 2 * dot(lagrange[:], func(k int) *big.Float { return at.slope[k] })
		}
		analysis[j][rowLeft] = dot(lagrange[:], func(k int) *big.Float { return toBig(float64(1 - k%2*2)) })
		analysis[j][rowRight] = dot(lagrange[:], func(int) *big.Float { return toBig(1) })
		analysis[j][rowTail], analysis[j][rowTail+1] = toFloat(lagrange[Order-2]), toFloat(lagrange[Order-1])
	}
}

// legendre holds Pₖ(x), P'ₖ(x) and ½∫₋₁ˣ Pₖ.
type legendre struct {
	x                      *big.Float
	value, slope, integral [Order + 1]*big.Float
}

// legendreAtRoot polishes x, a root of P₁₆ good to 50 bits, with one Newton step.
func legendreAtRoot(x float64) legendre {
	rough := legendreAt(toBig(x))
	return legendreAt(sub(rough.x, quo(rough.value[Order], rough.slope[Order])))
}

func legendreAt(x *big.Float) legendre {
	l := legendre{x: x}
	l.value[0], l.value[1] = toBig(1), x
	l.slope[0], l.slope[1] = toBig(0), toBig(1)
	l.integral[0] = quo(add(x, toBig(1)), toBig(2))
	for k := 1; k < Order; k++ {
		n := float64(k)
		odd := mul(toBig(2*n+1), l.value[k])
		l.value[k+1] = quo(sub(mul(x, odd), mul(toBig(n), l.value[k-1])), toBig(n+1))
		l.slope[k+1] = add(l.slope[k-1], odd)
		l.integral[k] = quo(sub(l.value[k+1], l.value[k-1]), toBig(4*n+2))
	}
	return l
}

func dot(a []*big.Float, b func(k int) *big.Float) float64 {
	sum, product := toBig(0), toBig(0)
	for k := range a {
		sum.Add(sum, product.Mul(a[k], b(k)))
	}
	return toFloat(sum)
}

func toBig(x float64) *big.Float     { return new(big.Float).SetPrec(rulePrecision).SetFloat64(x) }
func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }

func toFloat(x *big.Float) float64 {
	nearest, _ := x.Float64()
	return nearest
}

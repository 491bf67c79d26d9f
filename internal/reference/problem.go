package reference

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/integrate/quad"
)

// Problem is -(p u')' + q u = λ r u on adjoining layers, across which u and p u' are continuous.
type Problem struct {
	Layers      []Layer
	Left, Right Condition
}

// Layer holds the coefficients on [From, To].
type Layer struct {
	From, To float64
	P, Q, R  Coefficient
}

// Slab returns a layer of constant coefficients.
func Slab(from, to float64, p, q, r complex128) Layer {
	return Layer{from, to, Constant(p), Constant(q), Constant(r)}
}

// Clamped returns the problem on the given layers with Dirichlet ends.
func Clamped(layers ...Layer) Problem { return Problem{layers, Dirichlet(), Dirichlet()} }

// Condition is U(λ) u + PDU(λ) p u' = 0. Each slice holds the coefficients of 1, λ, λ², …
type Condition struct{ U, PDU []complex128 }

// Dirichlet is u = 0.
func Dirichlet() Condition { return Robin(1, 0) }

// Neumann is p u' = 0.
func Neumann() Condition { return Robin(0, 1) }

// Robin is a u + b p u' = 0.
func Robin(a, b complex128) Condition { return Condition{[]complex128{a}, []complex128{b}} }

// Interval returns the two ends.
func (p Problem) Interval() (a, b float64) { return p.Layers[0].From, p.Layers[len(p.Layers)-1].To }

// Scale returns (π / ∫ √|r/p| dx)², to the few digits that a yardstick needs.
func (p Problem) Scale() float64 {
	const nodes = 32
	length := 0.0
	for _, l := range p.Layers {
		slowness := func(x float64) float64 { return math.Sqrt(modulusAt(l.R, x) / modulusAt(l.P, x)) }
		length += quad.Fixed(slowness, l.From, l.To, nodes, quad.Legendre{}, 0)
	}
	return math.Pi * math.Pi / (length * length)
}

// Fields are the members of a request, ready for encoding/json.
type Fields = map[string]any

// Fields poses the problem as a request, short of its query.
func (p Problem) Fields() Fields {
	a, b := p.Interval()
	return Fields{
		"interval": []float64{a, b},
		"p":        p.piecewise(func(l Layer) Coefficient { return l.P }),
		"q":        p.piecewise(func(l Layer) Coefficient { return l.Q }),
		"r":        p.piecewise(func(l Layer) Coefficient { return l.R }),
		"left":     p.Left.fields(),
		"right":    p.Right.fields(),
	}
}

func (p Problem) piecewise(pick func(Layer) Coefficient) any {
	pieces := []string{pick(p.Layers[0]).Formula()}
	var breaks []float64
	for _, l := range p.Layers[1:] {
		breaks, pieces = append(breaks, l.From), append(pieces, pick(l).Formula())
	}
	if breaks == nil {
		return pieces[0]
	}
	return Fields{"breaks": breaks, "pieces": pieces}
}

func (c Condition) fields() Fields {
	return Fields{"u": formulaInLambda(c.U), "pdu": formulaInLambda(c.PDU)}
}

func formulaInLambda(coefficients []complex128) string {
	var terms []string
	for k, c := range coefficients {
		if c != 0 {
			terms = append(terms, Constant(c).Formula()+strings.Repeat("*lambda", k))
		}
	}
	if terms == nil {
		return "0"
	}
	return strings.Join(terms, "+")
}

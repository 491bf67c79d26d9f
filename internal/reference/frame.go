package reference

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

// Frame gives units and a place to a problem in t = (x - Origin)/Length that has none: p is
// multiplied by Stiffness, r by Weight, and Floor r is added to q.
type Frame struct {
	// A negative Length reflects the problem. Origin ± Length must be exact.
	Origin, Length           float64
	Stiffness, Weight, Floor complex128
}

// Plain is the frame that changes nothing.
func Plain() Frame { return Frame{Length: 1, Stiffness: 1, Weight: 1} }

// Endless is the number of eigenvalues where there are infinitely many.
const Endless = math.MaxInt

// Solvable is a Family with singular ends, which takes the principal solution there. Its Scale is 0
// where ∫ √(r/p) dx is infinite.
type Solvable struct {
	Family
	// Levels is the number of eigenvalues.
	Levels int
	// Edge is where the continuum starts, or nil.
	Edge *Number
	// Critical says that a term of q makes an end critical. The condition of every eigenvalue is then
	// infinite, since a change of that term moves them by its square root.
	Critical bool
}

// draft is a problem in t on its way into a frame.
type draft struct {
	Frame
	from, to float64
	p, r     string
	terms    []string
	critical bool
}

// term adds about strength × shape to q. It returns the exact strength, which differs by the rounding
// of the factor that the request holds.
func (d *draft) term(strength complex128, shape string) Number {
	factor := Complex(strength).Mul(d.unitOfQ()).Rounded()
	if factor != 0 {
		d.terms = append(d.terms, Constant(factor).Formula()+"*"+shape)
	}
	return Complex(factor).Quo(d.unitOfQ())
}

func (f Frame) unitOfQ() Number { return Complex(f.Stiffness).Quo(Real(f.Length).square()) }

// eigenvalue converts one of the problem in t.
func (f Frame) eigenvalue(mu Number) Number {
	return mu.Mul(f.unitOfQ()).Add(Complex(f.Floor)).Quo(Complex(f.Weight))
}

var letterT = regexp.MustCompile(`\bt\b`)

// InX rewrites a formula in t.
func (f Frame) InX(formula string) string {
	t := offset(f.Origin)
	if f.Length != 1 {
		t = fmt.Sprintf("(%s/(%v))", t, f.Length)
	}
	return letterT.ReplaceAllString(formula, t)
}

// X returns the point at t.
func (f Frame) X(t float64) float64 { return f.Origin + f.Length*t }

// interval spells two ends, of which JSON has no number for an infinite one.
func interval(a, b float64) []any {
	ends := []any{min(a, b), max(a, b)}
	for k, name := range [2]string{"-inf", "inf"} {
		if math.IsInf(ends[k].(float64), 0) {
			ends[k] = name
		}
	}
	return ends
}

// pose finishes a draft with a discrete spectrum, given ∫ √(r/p) dt and its eigenvalues in t.
func (d *draft) pose(length float64, exact func(index float64) Number) Solvable {
	terms := d.terms
	if d.Floor != 0 || terms == nil {
		terms = append(terms, Constant(d.Floor).Formula()+"*"+d.r)
	}
	fields := Fields{
		"interval": interval(d.X(d.from), d.X(d.to)),
		"p":        d.InX(Constant(d.Stiffness).Formula() + "*" + d.p),
		"q":        d.InX(strings.Join(terms, "+")),
		"r":        d.InX(Constant(d.Weight).Formula() + "*" + d.r),
	}
	scale := d.unitOfQ().Quo(Complex(d.Weight)).Abs() * math.Pi * math.Pi / (length * length)
	return Solvable{Levels: Endless, Critical: d.critical, Family: Family{fields, scale, func(index int) Number {
		return d.eigenvalue(exact(float64(index)))
	}}}
}

// poseBelow finishes a draft with some levels below a continuum.
func (d *draft) poseBelow(edge Number, levels int, exact func(index float64) Number) Solvable {
	s := d.pose(math.Inf(1), exact)
	s.Levels, s.Edge = levels, new(d.eigenvalue(edge))
	return s
}

// Package frobenius closes a regular singular end of y' = A(x, λ) y by Frobenius's series.
//
// The distance d from the end, or 1/|x| from an infinite one, is written as L·z^q, with the least whole q that leaves A in
// whole powers of z. Each component is multiplied by a power of z, so that
//
//	z v' = (B₀ + B₁ z + …) v,   v = z^σ (v₀ + v₁ z + …),   (σ + k - B₀) vₖ = Σⱼ Bⱼ vₖ₋ⱼ   (j ≥ 1).
//
// A step at which σ + k is another exponent may add powers of log z. The radius L is shrunk until the series converge at z = 1 for all λ that are demanded. The solutions that are wanted
// then give exact conditions there, which are analytic in λ. Weak terms that have no series are left out, and L is shrunk
// until they are below rounding.
package frobenius

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/equation/ends/chart"
	"spps/internal/formula/analytic"
	"spps/internal/formula/eval"
	"spps/internal/formula/puiseux"
	"spps/internal/solver/system"
)

// Node is one of the program, with that of its derivative by λ.
type Node struct{ Value, Slope analytic.Ref }

// Entry is one of A.
type Entry struct {
	system.Place
	Node
}

// Term is a function of x in A, as a node and as a piece in x or, at an infinite end, in 1/|x|.
type Term struct {
	Node  analytic.Ref
	Piece *eval.Piece
}

// Equation is y' = A y beside an end.
type Equation struct {
	chart.Chart
	Order int
	// Program has x as its term 0. Opaque says that it has others, which are functions without a series.
	Program analytic.Program
	Opaque  bool
	// Polynomial says that A is one in λ.
	Polynomial bool
	// Formulas is nil at an infinite end. Room is the distance from a finite one within which nothing branches.
	Formulas *Formulas
	Room     float64
	// Wanted is the number of solutions that are.
	Wanted  int
	Entries []Entry
	Terms   []Term
	// Unknowns lists the components that are the user's unknowns. Solutions are ranked by how fast these vanish.
	Unknowns []int
	// Wavenumber is nil unless this is one equation of second order. The solution that is wanted is then d^(-ik) times
	// the power that is halfway between the two.
	Wavenumber *Node
	// Conditions were given for this end, and must hold for the solutions that are wanted. Each has a factor for every component.
	Conditions [][]analytic.Ref
}

// Point is a regular singular end. Several goroutines may use it.
type Point struct {
	*Equation
	// root is q, and shears holds the power of z in each component of v.
	root   float64
	shears []float64
	// leading says that the series leave out terms that have none.
	leading bool
}

// roots are the q that are tried. Tuned: they cover halves, thirds, quarters and one decimal.
var roots = [...]float64{1, 2, 3, 4, 5, 6, 8, 10, 12}

// Classify returns the end as a regular singular point, or nil if it is none or its most singular terms have no series.
// generic is a λ at which nothing special happens.
func Classify(e *Equation, generic complex128) *Point {
	for k := 0; k < len(roots) && !e.Opaque; k++ {
		p := &Point{Equation: e, root: roots[k]}
		series, orders := p.orders(generic)
		if slices.ContainsFunc(series, func(s puiseux.Series) bool { return !s.Exists() }) {
			continue
		}
		if !p.shear(orders) {
			return nil
		}
		whole := true
		for j, entry := range e.Entries {
			_, ok := p.offset(entry, series[j])
			whole = whole && ok
		}
		if whole {
			return p
		}
	}
	p := &Point{Equation: e, root: 1, leading: true}
	if _, orders := p.orders(generic); e.Formulas != nil && p.shear(orders) && p.remainderFades(generic, e.Room) {
		return p
	}
	return nil
}

// orders returns the series of the entries of A at a λ, and their orders times z dx/dz. That is +Inf for 0 or no series.
func (p *Point) orders(lambda complex128) (series []puiseux.Series, orders []float64) {
	x := p.expand(1)
	x.Run(lambda)
	for _, entry := range p.Entries {
		s, order := x.Nodes[entry.Value], math.Inf(1)
		if len(s.Coefficients) > 0 {
			order = s.Order + p.jacobian(1).Order
		}
		series, orders = append(series, s), append(orders, order)
	}
	return series, orders
}

// expand returns the series of the nodes for a radius.
func (p *Point) expand(radius float64) *puiseux.Expansion {
	x := puiseux.Monomial(complex(p.Outward/radius, 0), -p.root)
	if !p.Infinite() {
		x = puiseux.Constant(complex(p.End, 0)).Plus(1, puiseux.Monomial(complex(-p.Outward*radius, 0), p.root))
	}
	return puiseux.Expand(p.Program, x, p.leading)
}

// jacobian returns z dx/dz.
func (p *Point) jacobian(radius float64) puiseux.Series {
	if p.Infinite() {
		return puiseux.Monomial(complex(-p.Outward*p.root/radius, 0), -p.root)
	}
	return puiseux.Monomial(complex(-p.Outward*p.root*radius, 0), p.root)
}

// offset returns the power of z at which the series of an entry of A starts in B, or false if that is not whole.
func (p *Point) offset(entry Entry, of puiseux.Series) (int, bool) {
	if of.IsZero() {
		return 0, true
	}
	offset, whole := of.Offset(p.shears[entry.Column] - p.shears[entry.Row] - p.jacobian(1).Order)
	return offset, whole && offset >= 0
}

// shear sets the highest powers, and none above 0 for an unknown, that leave B without a pole. They are the lengths of the
// shortest paths from the unknowns, with the orders of the entries as those of the edges. It reports false if a cycle is
// negative, as it is at an irregular singular point.
func (p *Point) shear(orders []float64) bool {
	// Tuned: orders that differ by less are equal but for rounding.
	const slack = 1e-9
	p.shears = slices.Repeat([]float64{math.Inf(1)}, p.Order)
	for sources := p.Unknowns; ; {
		for _, i := range sources {
			p.shears[i] = 0
		}
		for round, changed := 0, true; changed; round++ {
			if changed = false; round > p.Order {
				return false
			}
			for k, entry := range p.Entries {
				if through := p.shears[entry.Row] + orders[k]; through < p.shears[entry.Column]-slack {
					p.shears[entry.Column], changed = through, true
				}
			}
		}
		unreached := slices.Index(p.shears, math.Inf(1))
		if unreached < 0 {
			return true
		}
		sources = []int{unreached}
	}
}

// SquareOfWavenumber returns the k² at a λ for which the two solutions of one equation of second order are d^(∓ik) times a
// common power. It is NaN if there is no series.
func (p *Point) SquareOfWavenumber(lambda complex128) complex128 {
	e := p.unbalanced(1)
	if !e.load(lambda) {
		return cmplx.NaN()
	}
	b, _ := e.residue()
	half := (b.At(0, 0) - b.At(1, 1)) / 2
	return -(half*half + b.At(0, 1)*b.At(1, 0)) / complex(p.root*p.root, 0)
}

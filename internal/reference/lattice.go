package reference

import "math"

// Closure is how the two ends of a Lattice are held.
type Closure string

// The closures.
const (
	Periodic     Closure = "periodic"
	Antiperiodic Closure = "antiperiodic"
	Walls        Closure = "walls" // Dirichlet ends
)

// Lattice is a real cell with p > 0 and r ≥ 0, repeated. By Floquet's theory its eigenvalues are the
// λ at which the trace Δ of one cell's monodromy is 2 cos θ, for θ among multiples of π/Cells. Band
// k lies between the cell's Dirichlet eigenvalues k - 1 and k, where (-1)ᵏ Δ falls through [-2, 2]
// once. So bisection proves the index, and a double eigenvalue is no harder than a simple one.
type Lattice struct {
	Cell    []Layer
	Cells   int
	Closure Closure
}

// Scale is that of the whole lattice.
func (l Lattice) Scale() float64 { return Clamped(l.Cell...).Scale() / float64(l.Cells*l.Cells) }

// Uncertainty bounds the error of a value that Eigenvalue returned.
func (l Lattice) Uncertainty(lambda Number) float64 { return Resolution * max(lambda.Abs(), l.Scale()) }

// multiple returns θ Cells/π for a place in a band. The order of the phases reverses in odd bands.
func (l Lattice) multiple(band, place int) int {
	if l.Closure == Walls {
		if band%2 == 1 {
			return l.Cells - 1 - place
		}
		return place + 1
	}
	if band%2 == 1 {
		place = l.Cells - 1 - place
	}
	if l.Closure == Antiperiodic {
		return place + 1 - place%2
	}
	return place + place%2
}

// Eigenvalue returns the eigenvalue of the given index. The guess bears on the time taken alone.
func (l Lattice) Eigenvalue(index int, guess float64) (Number, error) {
	cell, band, place := Clamped(l.Cell...), index/l.Cells, index%l.Cells
	level, _ := coshSinhc(pi.Mul(Real(float64(l.multiple(band, place)))).Quo(Real(float64(l.Cells))).square().neg())
	above := func(lambda Number) bool {
		// Between walls the last place of a band belongs to the Dirichlet eigenvalue of the cell.
		if count := cell.probe(lambda).count; count != band || l.Closure == Walls && place == l.Cells-1 {
			return count > band
		}
		t := Network{Problem: cell}.monodromy(lambda)
		return (t[0].U.Add(t[1].PDU).Sub(level.Add(level)).sign() < 0) == (band%2 == 0)
	}
	radius := firstRadius * max(math.Abs(guess), l.Scale())
	for range maxWidenings {
		if lo, hi := Real(guess).Sub(Real(radius)), Real(guess).Add(Real(radius)); !above(lo) && above(hi) {
			return bisect(above, lo, hi, l.Uncertainty), nil
		}
		radius *= radiusGrowth
	}
	return zero, errNoConvergence
}

// bisect returns the point between lo and hi at which above turns true.
func bisect(above func(Number) bool, lo, hi Number, tolerance func(Number) float64) Number {
	for {
		middle := lo.Add(hi).Mul(Real(0.5))
		switch {
		case hi.Sub(lo).Float() <= tolerance(middle):
			return middle
		case above(middle):
			hi = middle
		default:
			lo = middle
		}
	}
}

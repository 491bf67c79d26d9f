// Package tail closes an irregular singular end of y' = A(x, λ) y: an infinite one, or a finite one at which the solutions
// grow or turn faster than any power.
//
// In the coordinate t of the end's chart, and in components that are free of weights, the equation is v' = G(t, λ) v. Far out
// its solutions go as the exponentials of ∫ μ dt, for the eigenvalues μ of G. Those that decay are wanted. The interval is cut
// where their subspace is that of G itself, or so far out that the difference has died away on the way back. What is left of it
// is below a rounding.
//
// An outgoing wave does not decay on the real axis, so the interval is continued along a ray on which it does. The sector
// between the two is shown by enclosures to hold no singular point.
package tail

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"spps/internal/equation/ends/chart"
	"spps/internal/formula/analytic"
	"spps/internal/formula/eval"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
	"spps/internal/solver/system/balance"
)

// Field is a matrix that depends on λ and on Terms, which are real functions of t without branches.
type Field struct {
	Program analytic.Program
	Roots   []analytic.Ref
	At      []system.Place
	Terms   []*eval.Piece
}

// Equation is y' = A y on the way to an end.
type Equation struct {
	chart.Chart
	Side  mesh.Side
	Order int
	// G is the matrix of v' = G v, and Gauge that of v = Gauge·y. For one equation of second order, v is the solution of the
	// normal form v″ + Q v = 0 and its derivative.
	G, Gauge Field
	// Polynomial says that G is one in λ, and Scalar that this is one equation of second order.
	Polynomial, Scalar bool
	// Limits holds that of each term of G, which may be infinite, or NaN for a ripple. Settled says that they give G a limit which decides
	// how fast the solutions grow.
	Limits  []complex128
	Settled bool
	// Wavenumber has one root, the k of the solution exp(ikt) that is wanted. It is set for a Scalar that is Settled.
	Wavenumber Field
	Outgoing   bool
	// Free says that Q falls faster than 1/t², so that the solutions of a Scalar become 1 and t, and its k is 0.
	Free bool
	// Powers says that the solutions go as powers of t, so that they have no length of their own.
	Powers bool
	// FromSingular says that the Origin is the other end, and that it is singular.
	FromSingular bool
	// Terms holds those of A as functions of t, if the end is Outgoing.
	Terms []*eval.Piece
	// Origin is the t from which on nothing branches, and Span the extent in t of the break points, or 0.
	Origin, Span float64
}

// Tail is an irregular singular end. Several goroutines may use it.
type Tail struct {
	Equation
	lock    sync.Mutex
	surveys map[surveyKey]*survey
}

// IsConstant reports whether G is.
func (e *Equation) IsConstant() bool { return len(e.G.Terms) == 0 }

// evaluator gives a Field. It serves one goroutine.
type evaluator struct {
	*Field
	order int
	jets  *analytic.Evaluator
}

func (f *Field) evaluator(order int) evaluator { return evaluator{f, order, f.Program.Evaluator(1)} }

// matrix returns the Field for some values of its terms.
func (e evaluator) matrix(lambda complex128, terms []complex128) cmat.Matrix {
	e.jets.Run(lambda, func(number int) []complex128 { return terms[number:] })
	return e.part(func(jet analytic.Jet) complex128 { return jet.Value })
}

// slope returns the derivative by λ of the last matrix, and sizes bounds of its errors in units of num.Eps.
func (e evaluator) slope() cmat.Matrix {
	return e.part(func(jet analytic.Jet) complex128 { return jet.Slope })
}

func (e evaluator) sizes() cmat.Matrix {
	return e.part(func(jet analytic.Jet) complex128 { return complex(jet.Size, 0) })
}

func (e evaluator) part(of func(analytic.Jet) complex128) cmat.Matrix {
	m := cmat.New(e.order, e.order)
	for k, at := range e.At {
		m.Row(at.Row)[at.Column] = of(e.jets.Of(e.Roots[k])[0])
	}
	return m
}

// valuesNear returns pieces at anchor + offset.
func valuesNear(pieces []*eval.Piece, anchor, offset float64) []complex128 {
	values := make([]complex128, len(pieces))
	for k, piece := range pieces {
		values[k] = piece.ValueNear(anchor, offset)
	}
	return values
}

// analyst finds the exponents of a tail. It serves one goroutine.
type analyst struct {
	*Tail
	g        evaluator
	balancer *balance.Balancer
	moduli   []float64
}

func (t *Tail) analyst() *analyst {
	return &analyst{t, t.G.evaluator(t.Order), balance.New(t.Order), make([]float64, t.Order*t.Order)}
}

// endless is a length. The balancer takes entries times one, and leaves small ones alone. Derived: over this one none is small, in any units.
const endless = 0x1p200

// balance returns the exponents for matrices of the size of some that are given. They stay near those of from, unless it is nil.
func (a *analyst) balance(from []int, matrices ...cmat.Matrix) []int {
	clear(a.moduli)
	for _, m := range matrices {
		for k, z := range m.Data {
			if size := num.Size(z); num.Finite(size) {
				a.moduli[k] = max(a.moduli[k], endless*size)
			}
		}
	}
	exponents := make([]int, a.Order)
	if a.balancer.Load(a.moduli); copy(exponents, from) == 0 {
		a.balancer.Fresh(exponents)
	} else {
		a.balancer.Adjust(exponents)
	}
	return exponents
}

// exponents holds the eigenvalues of G times the direction of a path.
type exponents struct {
	mu []complex128
	// decaying counts those with a negative real part. decay and growth are the least rates on each side, or 0 if there is none.
	decaying      int
	decay, growth float64
	// steepness is the least |Re μ|/|μ|, or 0 if rounding hides a sign. least and peak bound |μ|.
	steepness, least, peak float64
}

// gap returns the rate at which the solutions that are wanted part from the others.
func (e *exponents) gap() float64 { return e.decay + e.growth }

// leastSteepness is that below which a solution counts as a wave. Derived: a double eigenvalue has half the digits.
const leastSteepness = 1e-7

func (e *exponents) parted() bool { return e.steepness > leastSteepness }

// exponentsOf returns those of a matrix, which it overwrites.
func (a *analyst) exponentsOf(g cmat.Matrix, direction complex128) (e exponents) {
	var graded bool
	if a.Scalar {
		root := num.Sqrt(g.At(1, 0))
		e.mu = []complex128{root, -root}
	} else {
		e.mu, graded = eigenvalues(g.Balance(a.balance(nil, g)))
	}
	e.steepness, e.least = 1, math.Inf(1)
	for k := range e.mu {
		e.mu[k] *= direction
		e.peak, e.least = max(e.peak, num.Abs(e.mu[k])), min(e.least, num.Abs(e.mu[k]))
	}
	for _, mu := range e.mu {
		rate, side := math.Abs(real(mu)), &e.growth
		if real(mu) < 0 {
			e.decaying, side = e.decaying+1, &e.decay
		}
		if *side == 0 || rate < *side {
			*side = rate
		}
		noise := e.peak
		if size := num.Abs(mu); graded {
			noise = min(noise, size*(size/e.least))
		}
		if e.steepness = min(e.steepness, rate/num.Abs(mu)); !(rate > float64(a.Order)*num.Eps*noise) {
			e.steepness = 0
		}
	}
	if math.IsNaN(e.steepness) {
		e.steepness = 0
	}
	return e
}

// eigenvalues returns those of a balanced matrix, which it overwrites. Beside a channel that grows without bound, those of one that
// does not would drown in the rounding, so the small ones are then taken from the inverse, and graded is true.
func eigenvalues(g cmat.Matrix) (mu []complex128, graded bool) {
	const spread = 1e-4 // tuned: a double eigenvalue of this relative size still has half its digits
	mu = cmat.AppendEigenvalues(make([]complex128, 0, g.Rows), g.Clone(), num.Eps)
	peak := num.Abs(slices.MaxFunc(mu, compareSizes))
	if !(num.Abs(slices.MinFunc(mu, compareSizes)) < spread*peak) {
		return mu, false
	}
	inverse := cmat.Factor(g, 0).Inverse()
	if !num.Finite(inverse.Peak()) {
		return mu, false
	}
	moduli, exponents, balancer := make([]float64, len(inverse.Data)), make([]int, g.Rows), balance.New(g.Rows)
	for k, z := range inverse.Data {
		moduli[k] = endless * num.Size(z)
	}
	balancer.Load(moduli)
	balancer.Fresh(exponents)
	small := cmat.AppendEigenvalues(nil, inverse.Balance(exponents), num.Eps)
	for k, z := range small {
		small[k] = 1 / z
	}
	slices.SortFunc(mu, compareSizes)
	slices.SortFunc(small, compareSizes)
	for k := 0; k < len(mu) && num.Abs(small[k]) < math.Sqrt(peak)*math.Sqrt(num.Abs(small[0])); k++ {
		mu[k] = small[k]
	}
	return mu, true
}

func (a *analyst) exponentsAt(lambda complex128, terms []complex128, direction complex128) exponents {
	return a.exponentsOf(a.g.matrix(lambda, terms), direction)
}

func compareSizes(a, b complex128) int { return cmp.Compare(num.Abs(a), num.Abs(b)) }

// bySize returns the eigenvalues by rising modulus.
func (e *exponents) bySize() []complex128 {
	return slices.SortedFunc(slices.Values(e.mu), compareSizes)
}

// slow counts the eigenvalues of about the least modulus if there are others, and all of those decay or grow far faster. It is else 0.
func (e *exponents) slow() int {
	const about, far = 2, 32 // tuned
	mu := e.bySize()
	count := slices.IndexFunc(mu, func(z complex128) bool { return num.Abs(z) > about*e.least })
	if count < 0 || slices.ContainsFunc(mu[count:], func(z complex128) bool { return math.Abs(real(z)) < far*e.least }) {
		return 0
	}
	return count
}

// nearest returns the eigenvalue that is so to a number.
func (e *exponents) nearest(to complex128) complex128 {
	return slices.MinFunc(e.mu, func(a, b complex128) int { return int(math.Copysign(1, num.Size(a-to)-num.Size(b-to))) })
}

// isUnpaired reports whether an eigenvalue near the imaginary axis has no mirror image in it. In a self-adjoint problem it then lies
// on the axis, and its real part is rounding, which is large just beyond the edge of the continuum.
func (e *exponents) isUnpaired(mu complex128) bool {
	const near = 1e-2 // tuned
	return math.Abs(real(mu)) < near*num.Abs(mu) && e.nearest(complex(-real(mu), imag(mu))) == mu
}

// keepsSides reports whether every eigenvalue has the nearest of some others on its own side of the imaginary axis.
func (e *exponents) keepsSides(other *exponents) bool {
	return !slices.ContainsFunc(e.mu, func(mu complex128) bool { return real(mu)*real(other.nearest(mu)) <= 0 })
}

const (
	// Lengths are sought between 2^-widestOctave and 2^widestOctave. Tuned: 1e±39 is beyond any system of units.
	widestOctave = 130
	// nearestOctave bounds a length from below, relative to the origin. Derived: it keeps a dozen bits.
	nearestOctave = -40
)

// length returns the distance from an origin at which the solutions have turned or grown by a few units, beyond what a power of
// the distance does. Failing that it is where they come nearest to it, or 0 if they do not change at all.
func (a *analyst) length(origin float64, lambda complex128) (length float64) {
	const units, stride = 2, 4 // tuned
	least, most := math.Inf(1), 0.0
	distance := math.Ldexp(1, max(-widestOctave, num.Exponent(origin)+nearestOctave))
	if a.Powers {
		return origin
	}
	if a.IsConstant() {
		if peak := a.exponentsAt(lambda, nil, 1).peak; peak > 0 && num.Finite(peak) {
			return units / peak
		}
		return 0
	}
	for ; distance < math.Ldexp(1, widestOctave); distance *= stride {
		terms := valuesNear(a.G.Terms, origin, distance)
		if anyHuge(terms) {
			continue
		}
		turn := distance * a.exponentsAt(lambda, terms, 1).peak
		switch {
		case !num.Finite(turn):
		case turn > units*max(1, least):
			return distance / units
		case turn > most:
			most, length, least = turn, distance, min(least, turn)
		default:
			least = min(least, turn)
		}
	}
	return length
}

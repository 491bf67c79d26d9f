package frobenius

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
	"spps/internal/solver/zeros"
)

// Closure is the system.Closure at the radius of the series.
type Closure struct {
	*expansion
	// X is the point at that radius.
	X float64
	// starts is nil for one equation of second order, whose exponent may depend on λ. moving says that the vectors of a system do.
	starts []*start
	moving bool
	// remainder is what the series leave out.
	remainder remainder
	// order lists first the components on which the solutions are most independent.
	order []int
	// entire says that the first row is multiplied by the minor, so that the determinant of all conditions has no pole.
	entire bool
}

const (
	// mostShrinks caps those of the radius. Tuned: most take a quarter off it or more.
	mostShrinks = 400
	// The terms of a series after the first may add up to looseSize times that. For a count it is strictSize, so that no
	// solution vanishes within the radius. Tuned.
	looseSize, strictSize = 4, 0.5
	// closestShare is the least radius, relative to the end. Tuned: the interval beyond it then keeps half the digits of the distance.
	closestShare = 1e-8
)

// Close returns the closure for some λ, within half the distance to a point that lies further in.
func (p *Point) Close(ctx context.Context, demand system.Demand, inner float64) (*Closure, error) {
	lambdas, allowed := demand.Points, float64(looseSize)
	if demand.Purpose == system.ForContours {
		lambdas = centreAndBoundary(demand.Box)
	}
	if demand.Purpose == system.ForCounts || p.Wavenumber == nil {
		allowed = strictSize
	}
	first, closest := p.radii(inner)
	radius := first
	seekPoles := demand.Purpose == system.ForContours && !p.Polynomial
	for try := 0; try < mostShrinks && radius > closest/2; try++ {
		// The radius is rounded to the distance of a floating-point number.
		x, last := p.X(1/radius), radius <= closest
		if radius = math.Abs(x - p.End); p.Infinite() {
			radius = 1 / math.Abs(x)
		}
		c, excess, err := p.tryRadius(radius, lambdas, allowed, remainderTarget(demand.Purpose, radius/first, last))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if excess <= 1 && seekPoles {
			lambdas, seekPoles = append(lambdas, c.nearestToPoles(demand.Box)...), false
			continue
		}
		if c.X, c.entire = x, demand.Purpose == system.ForContours; excess <= 1 {
			if c.entire && c.moving && !c.startsHaveNoPoles(centreAndBoundary(demand.Box)[1:]) {
				return nil, &spectrum.SingularError{Set: "values at which the solutions at a singular end differ too much from those at its corner", OfEquation: true, OfWholeBox: true}
			}
			return c, nil
		}
		if last {
			break
		}
		// Tuned: a step of at least a quarter in z and, where nothing is finite, of three decades.
		const leastStep, blindStep = 4.0 / 3, 1e3
		if !(excess < blindStep) {
			excess = blindStep
		}
		radius = max(closest, radius/math.Pow(max(excess, leastStep), p.root))
	}
	return nil, fault.Refuse(fault.Unresolved, "", "the series of the solutions at this singular end converge at no distance that double precision can hold; move the origin of the variable to that end, or keep further from the singular set")
}

// radii returns the first that is tried, given a point further in, and the least.
func (p *Point) radii(inner float64) (first, closest float64) {
	if p.Infinite() {
		if first = 0.5 / math.Abs(inner); !num.Finite(first) {
			first = 1
		}
		return first, 0
	}
	if first = 0.5 / p.T(inner); !num.Finite(first) {
		first = max(1, looseSize*math.Abs(p.End))
	}
	return first, closestShare * math.Abs(p.End)
}

// centreAndBoundary returns the centre of a box, and then points round its boundary, where the terms of a series are greatest.
func centreAndBoundary(box zeros.Rect) []complex128 {
	left, middle, right := real(box.Lo), real(box.Centre()), real(box.Hi)
	bottom, level, top := imag(box.Lo), imag(box.Centre()), imag(box.Hi)
	return []complex128{
		box.Centre(), box.Lo, complex(middle, bottom), complex(right, bottom), complex(right, level),
		box.Hi, complex(middle, top), complex(left, top), complex(left, level),
	}
}

// nearestToPoles returns the point on each side of a box at which the later terms of B are greatest. Beside a pole in λ, as at
// a critical layer, the series converge least far there.
func (e *expansion) nearestToPoles(box zeros.Rect) (points []complex128) {
	// Tuned: golden sections place the point to 1e-4 of the side, and a pole that is nearer shows in the error.
	const sections = 19
	corners := [...]complex128{box.Lo, complex(real(box.Hi), imag(box.Lo)), box.Hi, complex(real(box.Lo), imag(box.Hi)), box.Lo}
	size := func(lambda complex128) float64 {
		e.load(lambda)
		return e.later()
	}
	for k, from := range corners[:4] {
		to := corners[k+1]
		best := from + (to-from)*(math.Phi-1)
		peak := size(best)
		// The best point lies nearer to "to", and the next one is its mirror image.
		for range sections {
			next := from + (to-from)*(2-math.Phi)
			if here := size(next); here > peak {
				to, best, peak = best, next, here
			} else {
				from, to = to, next
			}
		}
		points = append(points, best)
	}
	return points
}

// tryRadius returns a closure, and the factor by which z has to shrink. That is at most 1 if the closure is good: its
// later terms add up to no more than allowed, and its remainder meets the target.
func (p *Point) tryRadius(radius float64, lambdas []complex128, allowed, target float64) (c *Closure, excess float64, err error) {
	e, ok := p.newExpansion(radius, lambdas)
	if c = (&Closure{expansion: e}); !ok {
		return c, math.Inf(1), nil
	}
	if c.remainder.power = math.Inf(1); p.leading {
		if c.remainder = e.remainderAt(lambdas); !(c.remainder.size <= max(target, num.Eps)) {
			return c, c.remainder.excess(max(target, num.Eps)), nil
		}
	}
	// An obstruction may vanish at a special λ, such as 0.
	typical := slices.MaxFunc(lambdas, func(a, b complex128) int { return int(math.Copysign(1, num.Size(a)-num.Size(b))) })
	if e.load(typical); p.Wavenumber == nil {
		// The exponents are judged only where the later terms no longer set the balance.
		later := e.later()
		if residue, _ := e.residue(); later > looseSize*max(1, residue.Peak()) || later > looseSize*mostTerms {
			return c, math.Sqrt(later), nil
		}
		if c.starts, err = e.choose(); err != nil {
			return c, 0, err
		}
		_, slope := e.residue()
		c.moving = slope.Peak() > 0
	}
	if c.remainder.size > target && !c.magnifiesRoundings() {
		return c, c.remainder.excess(target), nil
	}
	for _, lambda := range lambdas {
		starts, solutions := c.solutions(lambda)
		for k, s := range solutions {
			// One equation has no resonant step, unless terms that diverge have spoilt the balance.
			if c.starts == nil && s.unmet > logarithmShare {
				return c, looseSize, nil
			}
			first := cmat.Matrix{Data: starts[k].vector}.Peak()
			// The first of these terms goes about as z², and the last as the highest power.
			excess = max(excess, math.Sqrt(min(s.size/first/allowed, looseSize)), math.Pow(s.rest/first/(num.Eps/looseSize), 1/float64(e.terms)))
		}
	}
	if !(excess <= 1) {
		return c, excess, nil
	}
	starts, solutions := c.solutions(typical)
	if !p.leading && !c.describesFormulas(typical) {
		return c, looseSize, nil
	}
	first := cmat.New(p.Order, len(starts))
	for k, s := range starts {
		for i, z := range s.vector {
			first.Row(i)[k] = z
		}
		for _, condition := range p.Conditions {
			if !e.meets(condition, s.exponent, solutions[k]) {
				return c, 0, fault.Refuse(fault.IllPosed, "", `this end is singular, where only the solutions that vanish fastest can be asked for, and they do not meet its conditions; give "bounded", or move the end inwards`)
			}
		}
	}
	c.order = cmat.Factor(first, 0).RowOrder
	return c, excess, nil
}

const (
	// sectorAngle is half that of the sector in which the terms are bounded. Derived: beyond π/4 a Gaussian that hides on the axis is huge.
	sectorAngle = 1
	// mostEnvelope bounds a term there, over the sum of the sizes of its series. Tuned: bounds of sums are loose by a few times.
	mostEnvelope = 64
	// agreement is the number of roundings by which a series may differ from its formula at the radius. Tuned.
	agreement = 256
)

// describesFormulas reports whether the series stand for the formulas all the way out to the radius. They would not see a bump
// that is flat at the end. The λ must be loaded.
func (c *Closure) describesFormulas(lambda complex128) bool {
	sum := func(coefficients []complex128) (value complex128, size float64) {
		for _, z := range coefficients {
			value, size = value+z, size+num.Size(z)
		}
		return value, size
	}
	anchor, reach, x := c.End, -c.Outward*c.radius, c.End-c.Outward*c.radius
	if c.Infinite() {
		anchor, reach, x = 0, c.radius, c.Outward/c.radius
	}
	direct := c.Program.Evaluator(1)
	direct.Run(lambda, func(int) []complex128 { return []complex128{complex(x, 0)} })
	for _, entry := range c.Entries {
		value, size := sum(c.nodes.Nodes[entry.Value].Coefficients)
		if at := direct.Of(entry.Value)[0]; num.Size(value-at.Value) > agreement*num.Eps*(size+at.Size) {
			return false
		}
	}
	for _, term := range c.Terms {
		series := c.nodes.Nodes[term.Node]
		if _, size := sum(series.Coefficients); size > 0 && !(term.Piece.Envelope(anchor, reach, sectorAngle, series.Order/c.root, false) <= mostEnvelope*size) {
			return false
		}
	}
	return true
}

// solutions returns those that are wanted at a λ, which it loads.
func (c *Closure) solutions(lambda complex128) (starts []*start, solutions []solution) {
	ok := c.load(lambda)
	residue, slope := c.residue()
	if starts = c.starts; starts == nil {
		starts = []*start{c.scalarStart(residue, slope)}
	} else if c.moving {
		starts = make([]*start, len(c.starts))
		for k, s := range c.starts {
			starts[k] = s.movedTo(residue, slope)
		}
	}
	for _, s := range starts {
		if ok && (c.starts != nil && !c.moving || s.isEigenvector(residue)) {
			solutions = append(solutions, c.solve(s, residue, slope))
		} else {
			solutions = append(solutions, solution{size: math.NaN(), rest: math.NaN()})
		}
	}
	return starts, solutions
}

// frame returns the solutions at z = 1 as columns, their derivatives, and a bound of their errors in units of num.Eps.
func (c *Closure) frame(solutions []solution) (frame, slope cmat.Matrix, size float64) {
	frame, slope = cmat.New(c.Order, len(solutions)), cmat.New(c.Order, len(solutions))
	for j, s := range solutions {
		for k := s.values.Rows - 1; k >= 0; k-- {
			for i := range c.Order {
				frame.Row(i)[j] += s.values.At(k, i)
				slope.Row(i)[j] += s.slopes.At(k, i)
			}
		}
		// Tuned: a later term has gone through more roundings than the first.
		const laterRoundings = 4
		size = max(size, frame.Peak()*(1+c.remainder.size/num.Eps)+s.size*(laterRoundings+s.unmet/num.Eps)+s.rest/num.Eps)
	}
	return frame, slope, size
}

// Rows implements system.Closure.
func (c *Closure) Rows() int { return c.Order - c.Wanted }

// At implements system.Matrix.
func (c *Closure) At(lambda complex128, values, slopes []complex128, sizes []float64) {
	_, solutions := c.solutions(lambda)
	frame, slope, size := c.frame(solutions)
	w := cmat.Annihilate(frame, slope, c.order)
	for i := range c.Rows() {
		for j := range c.Order {
			value, slope, bound := w.Rows.At(i, j), w.Slope.At(i, j), num.Size(w.Rows.At(i, j))
			if slices.Contains(c.order[:len(solutions)], j) {
				bound += size * w.Gain
			}
			if i == 0 && c.entire {
				value, slope, bound = w.Minor*value, w.Minor*slope+w.MinorSlope*value, num.Size(w.Minor)*bound
			}
			k := i*c.Order + j
			values[k], slopes[k], sizes[k] = num.Ldexp(value, -c.exponents[j]), num.Ldexp(slope, -c.exponents[j]), math.Ldexp(bound, -c.exponents[j])
		}
	}
}

// Continue is the Series of a system.Continuation. A component that has no limit at the end is NaN there,
// and so is one whose limit depends on the remainder.
func (c *Closure) Continue(lambda complex128, y []complex128) func(x float64) []complex128 {
	starts, solutions := c.solutions(lambda)
	frame, _, _ := c.frame(solutions)
	pivots := c.order[:len(starts)]
	given, weights := make([]complex128, len(pivots)), make([]complex128, len(pivots))
	for k, i := range pivots {
		given[k] = num.Ldexp(y[i], -c.exponents[i])
	}
	cmat.Factor(frame.Picked(pivots), 0).Solve(weights, given)
	// part is z^power·(log z)^logs times a polynomial, in one component.
	type part struct {
		component, logs int
		power           complex128
		polynomial      num.Polynomial[complex128]
	}
	var parts []part
	for k, s := range solutions {
		for column := range s.values.Columns {
			if first, coefficients := s.component(column); len(coefficients) > 0 {
				i := column % c.Order
				power := starts[k].exponent + complex(float64(first)-c.shears[i], 0)
				parts = append(parts, part{i, column / c.Order, power, num.Polynomial[complex128](coefficients).Scaled(num.Ldexp(weights[k], c.exponents[i]))})
			}
		}
	}
	return func(x float64) []complex128 {
		z, out := math.Pow(1/(c.T(x)*c.radius), 1/c.root), make([]complex128, c.Order)
		for _, p := range parts {
			switch value, _ := p.polynomial.At(complex(z, 0)); {
			case cmplx.Abs(p.power) <= sameExponent && p.logs == 0:
				out[p.component] += value
			case z > 0:
				out[p.component] += value * cmplx.Rect(math.Pow(z, real(p.power))*math.Pow(math.Log(z), float64(p.logs)), imag(p.power)*math.Log(z))
			case real(p.power) <= sameExponent:
				out[p.component] = cmplx.NaN()
			}
		}
		// Tuned: the power of the remainder is measured to this much, though a logarithm goes with it.
		const unclear = 0.1
		for i, shear := range c.shears {
			if z == 0 && real(starts[len(starts)-1].exponent)+c.remainder.power-shear < unclear {
				out[i] = cmplx.NaN()
			}
		}
		return out
	}
}

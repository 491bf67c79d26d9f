package frobenius

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/system"
)

// Closure is the system.Closure at the radius of the series.
type Closure struct {
	*expansion
	// X is the point at that radius.
	X float64
	// starts is nil for one equation of second order, whose start depends on λ.
	starts []*start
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
		lambdas = onBoundary(demand)
	}
	if demand.Purpose == system.ForCounts || p.Wavenumber == nil {
		allowed = strictSize
	}
	radius := 0.5 / p.T(inner)
	if p.Infinite() {
		radius = 0.5 / math.Abs(inner)
	}
	if !num.Finite(radius) {
		radius = math.Max(1, math.Abs(p.End)*float64(looseSize))
		if p.Infinite() {
			radius = 1
		}
	}
	for try := 0; try < mostShrinks && (p.Infinite() || radius > closestShare*math.Abs(p.End)); try++ {
		// The radius is rounded to the distance of a floating-point number.
		x := p.X(1 / radius)
		if radius = math.Abs(x - p.End); p.Infinite() {
			radius = 1 / math.Abs(x)
		}
		c, excess, err := p.tryRadius(radius, lambdas, allowed)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil || excess <= 1 {
			c.X, c.entire = x, demand.Purpose == system.ForContours
			return c, err
		}
		// Tuned: a step of at least a quarter in z and, where nothing is finite, of three decades.
		const leastStep, blindStep = 4.0 / 3, 1e3
		if !(excess < blindStep) {
			excess = blindStep
		}
		radius /= math.Pow(max(excess, leastStep), p.root)
	}
	return nil, fault.Refuse(fault.Unresolved, "", "the series of the solutions at this singular end converge at no distance that double precision can hold; move the origin of the variable to that end, or keep further from the singular set")
}

// onBoundary returns points on that of the box, where the terms of a series are greatest.
func onBoundary(demand system.Demand) (points []complex128) {
	lo, hi, centre := demand.Box.Lo, demand.Box.Hi, demand.Box.Centre()
	for _, re := range [...]float64{real(lo), real(centre), real(hi)} {
		for _, im := range [...]float64{imag(lo), imag(centre), imag(hi)} {
			points = append(points, complex(re, im))
		}
	}
	return points
}

// tryRadius returns a closure, and the factor by which z has to shrink. That is at most 1 if the closure is good.
func (p *Point) tryRadius(radius float64, lambdas []complex128, allowed float64) (c *Closure, excess float64, err error) {
	e, ok := p.newExpansion(radius, lambdas)
	if c = (&Closure{expansion: e}); !ok {
		return c, math.Inf(1), nil
	}
	// An obstruction may vanish at a special λ, such as 0.
	typical := slices.MaxFunc(lambdas, func(a, b complex128) int { return int(math.Copysign(1, num.Size(a)-num.Size(b))) })
	if e.load(typical); p.Wavenumber == nil {
		// The exponents are judged only where the later terms no longer set the balance.
		var later float64
		for _, entry := range e.values {
			later = max(later, entry.later())
		}
		if residue, _ := e.residue(); later > looseSize*max(1, residue.Peak()) || later > looseSize*mostTerms {
			return c, math.Sqrt(later), nil
		}
		if c.starts, err = e.choose(); err != nil {
			return c, 0, err
		}
	}
	for _, lambda := range lambdas {
		starts, solutions := c.solutions(lambda)
		for k, s := range solutions {
			first := cmat.Matrix{Data: starts[k].vector}.Peak()
			// The first of these terms goes about as z², and the last as the highest power.
			excess = max(excess, math.Sqrt(min(s.size/first/allowed, looseSize)), math.Pow(s.rest/first/(num.Eps/looseSize), 1/float64(e.terms)))
		}
	}
	if !(excess <= 1) {
		return c, excess, nil
	}
	starts, solutions := c.solutions(typical)
	if !c.describesFormulas(typical) {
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
	}
	for _, s := range starts {
		if ok && (c.starts != nil || s.isEigenvector(residue)) {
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
		size = max(size, frame.Peak()+s.size*(laterRoundings+s.unmet/num.Eps)+s.rest/num.Eps)
	}
	return frame, slope, size
}

// Rows implements system.Closure.
func (c *Closure) Rows() int { return c.Order / 2 }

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

// Continue is the Series of a system.Continuation. A component that has no limit at the end is NaN there.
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
		return out
	}
}

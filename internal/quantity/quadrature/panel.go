package quadrature

import (
	"math"

	"spps/internal/num"
)

// Order is the number of nodes of a panel. Tuned: they resolve about three periods of a wave, so it takes
// half as many per period as with 16.
const Order = 32

// Values is a real function on the nodes of a panel.
type Values = [Order]float64

// functionals are the weights of the integral over [0, 1], and of the last two Legendre coefficients.
type functionals [3]Values

// rule is a Gauss–Lobatto rule on [0, 1]. It samples both ends of a panel, so no kink or layer can hide beside one.
type rule struct {
	nodes []float64
	functionals
}

// shortOrder is the number of nodes that are tried first between two rows of a long table. Tuned: it resolves a
// cubic times a wave of up to a fifth of a radian.
const shortOrder = 8

var fullRule, shortRule = lobattoRule(Order), lobattoRule(shortOrder)

// nextLegendre returns Pₙ₊₁(t) from Pₙ₋₁(t) and Pₙ(t), by Bonnet's recurrence.
func nextLegendre(n, t, before, last float64) float64 { return ((2*n+1)*t*last - n*before) / (n + 1) }

// legendre returns Pₙ₋₁(t) and Pₙ(t).
func legendre(n int, t float64) (before, last float64) {
	before, last = 1, t
	for k := 1.0; k < float64(n); k++ {
		before, last = last, nextLegendre(k, t, before, last)
	}
	return before, last
}

// lobattoRule finds the zeros of t Pₙ - Pₙ₋₁, whose derivative is (n + 1) Pₙ, by Newton's method.
func lobattoRule(order int) *rule {
	const newtonSteps = 8 // the start is Chebyshev's point, from which five steps suffice
	r, n := &rule{nodes: make([]float64, order)}, float64(order-1)
	for j := range r.nodes {
		t := -math.Cos(math.Pi * float64(j) / n)
		before, last := legendre(order-1, t)
		for range newtonSteps {
			t -= (t*last - before) / ((n + 1) * last)
			before, last = legendre(order-1, t)
		}
		w, f := 1/(n*(n+1)*last*last), &r.functionals
		// The rule gives Pₙ₋₁ the squared norm 1/(2n - 1), and Pₙ the squared norm 1/n.
		r.nodes[j], f[0][j], f[1][j], f[2][j] = (1+t)/2, w, (2*n-1)*w*before, n*w*last
	}
	return r
}

// Segment is a stretch between two break points. Either end may be infinite.
type Segment struct{ Lo, Hi float64 }

// Panel is a part of a segment, with its nodes.
type Panel struct {
	Segment Segment
	Lo, Hi  float64

	x    Values
	rule *rule
	functionals
	// sizes are the weights for the integral of a modulus.
	sizes Values
}

// Nodes returns those of the panel, in rising order. None is an end of the segment. Values past their number are ignored.
func (p *Panel) Nodes() []float64 { return p.x[:len(p.rule.nodes)] }

const (
	// A node keeps clear of an end of its segment by clearUlps roundings, or by clearShare of the panel at 0.
	// Derived: two formulas may place one jump four roundings apart.
	clearUlps, clearShare = 16, 0x1p-60
	// Between these shares of a panel's width, the rounding of its nodes is made up for. Derived: below the first
	// it does not matter, and above the second the outer nodes, 0.0037 apart, may coincide.
	leastRounding, mostRounding = 4 * num.Eps, 5e-4
)

// Place sets the panel on a part of a segment.
func (p *Panel) Place(on Segment, lo, hi float64) { p.place(fullRule, on, lo, hi) }

func (p *Panel) place(r *rule, on Segment, lo, hi float64) {
	p.Segment, p.Lo, p.Hi, p.rule, p.functionals, p.sizes = on, lo, hi, r, r.functionals, r.functionals[0]
	width := hi - lo
	for j, s := range r.nodes {
		if p.x[j] = lo + width*s; s > 0.5 {
			p.x[j] = hi - width*r.nodes[len(r.nodes)-1-j]
		}
	}
	clearance := func(end float64) float64 {
		return max(min(clearUlps*num.Eps*math.Abs(end), 2*mostRounding*width), num.Eps*math.Abs(end), clearShare*width)
	}
	first, last := lo, hi
	if lo == on.Lo {
		first += clearance(lo)
	}
	if hi == on.Hi {
		last -= clearance(hi)
	}
	for j, x := range p.Nodes() {
		p.x[j] = min(max(x, first), last)
	}
	if rounding := num.Eps * max(math.Abs(lo), math.Abs(hi)) / width; leastRounding < rounding && rounding < mostRounding {
		p.followRounding()
	}
}

// followRounding rewrites the functionals for the nodes as they were rounded, by barycentric interpolation.
// Beside a singular point at x = 1, a rounding is no small share of the distance.
func (p *Panel) followRounding() {
	var rounded, barycentric Values
	s := rounded[:len(p.rule.nodes)]
	for j, x := range p.Nodes() {
		s[j] = (x - p.Lo) / (p.Hi - p.Lo)
	}
	for j := range s {
		product := 1.0
		for k := range s {
			if k != j {
				product *= s[j] - s[k]
			}
		}
		barycentric[j] = 1 / product
	}
	p.functionals = functionals{}
	for i, ideal := range p.rule.nodes {
		cardinal, sum := Values{}, 1.0
		if cardinal[i] = 1; ideal != s[i] {
			sum = 0
			for j := range s {
				cardinal[j] = barycentric[j] / (ideal - s[j])
				sum += cardinal[j]
			}
		}
		for k := range p.functionals {
			factor := p.rule.functionals[k][i] / sum
			for j, c := range cardinal[:len(s)] {
				p.functionals[k][j] += factor * c
			}
		}
	}
}

// weigh makes the panel integrate its functions times a weight, unless that is nil.
func (p *Panel) weigh(weight func(x float64) float64) {
	if weight == nil {
		return
	}
	for j, x := range p.Nodes() {
		w := weight(x)
		p.sizes[j] *= w
		for k := range p.functionals {
			p.functionals[k][j] *= w
		}
	}
}

// Weights returns the weights of the nodes, for a panel of width 1.
func (p *Panel) Weights() []float64 { return p.functionals[0][:len(p.rule.nodes)] }

// Part is the integral of one function over a part of the interval.
type Part struct {
	Value complex128
	// Size is about the integral of the modulus.
	Size float64
	// Error is what a finer panel might change, and Doubt what no panel can settle.
	Error, Doubt float64
}

func (p *Part) add(q Part) {
	p.Value, p.Size, p.Doubt = p.Value+q.Value, p.Size+q.Size, p.Doubt+q.Doubt
}

func (p *Part) finite() bool { return num.Finite(p.Value) && num.Finite(p.Size+p.Error+p.Doubt) }

// Measure integrates a function that is given on the nodes. im may be nil.
func (p *Panel) Measure(re, im *Values) (part Part) {
	var sums [2]float64
	for k, f := range [2]*Values{re, im} {
		if f == nil {
			continue
		}
		var size, even, odd float64
		for j, v := range f[:len(p.rule.nodes)] {
			sums[k] += p.functionals[0][j] * v
			size += p.sizes[j] * math.Abs(v)
			even += p.functionals[1][j] * v
			odd += p.functionals[2][j] * v
		}
		part.Size += size
		part.Error += math.Abs(even) + math.Abs(odd)
	}
	width := p.Hi - p.Lo
	return Part{Value: complex(width*sums[0], width*sums[1]), Size: width * part.Size, Error: width * part.Error}
}

// Resolved reports whether the nodes of a first panel resolve the function.
func (p *Part) Resolved() bool { return p.Error <= resolvedTail*p.Size }

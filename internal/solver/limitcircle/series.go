package limitcircle

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// terms is the number of powers of λ that are kept. Tuned: they serve up to a tenth of the WKB series' radius.
const terms = 16

// state holds the series in t of one wave's solution at a point. In Frobenius's form level is w and slope is w';
// in the WKB form they are log w and μ.
type state struct{ level, slope [terms]complex128 }

// nodeSeries holds the same on the nodes of a cell.
type nodeSeries struct{ level, slope [terms]values }

// doubts bounds the errors of the first two terms of a state. Those of later ones are roundings.
type doubts struct{ level, slope [2]float64 }

// solve carries the solution of each wave from the end inwards. It drops the cells from which it is no longer like f.
func (e *End) solve() error {
	var unit float64
	for _, c := range slices.Backward(e.cells) {
		for j, weight := range &c.weight {
			if size := cmplx.Abs(weight); e.wkb {
				unit = max(unit, size/math.Pow(cmplx.Abs(c.parts[0].sigma[j]), 2))
			} else {
				unit = max(unit, size)
			}
		}
		c.unit, c.reach = max(unit, leastWeight), math.MaxFloat64
	}
	first := 0
	for k := range e.waves {
		from, err := e.solveWave(k)
		if err != nil {
			return err
		}
		first = max(first, from)
	}
	if e.cells = e.cells[first:]; len(e.cells) == 0 {
		return e.refuseUnresolved()
	}
	for i := len(e.cells) - 2; i >= 0; i-- {
		e.cells[i].reach = min(e.cells[i].reach, e.cells[i+1].reach)
	}
	return nil
}

// solveWave solves for one wave, and returns the first cell that its solution serves.
func (e *End) solveWave(k int) (first int, err error) {
	used := 0
	for used < len(e.cells) && e.cells[used].step <= e.waves[k].lastStep {
		used++
	}
	var s state
	var d doubts
	if !e.wkb {
		s.level[0] = 1
	}
	last := e.cells[len(e.cells)-1]
	e.addRest(k, 1, e.cells, &s, &d, func(c *cell, f *values) float64 {
		f.Scale(-1/last.unit, &c.weight)
		return c.weightNoise / last.unit
	})
	var nodes nodeSeries
	trusted, unit := used, last.unit
	for i, c := range slices.Backward(e.cells) {
		if err := e.ctx.Err(); err != nil {
			return 0, err
		}
		if i == used-1 {
			before := s
			trusted = e.addRest(k, 0, e.cells[:used], &s, &d, func(c *cell, f *values) float64 {
				*f = c.parts[k].eta
				return c.parts[k].noise
			})
			// The cells beyond go without η, which is at most about its rest.
			for _, beyond := range e.cells[used:] {
				beyond.parts[k].doubt.level[0] += cmplx.Abs(s.level[0] - before.level[0])
				beyond.parts[k].doubt.slope[0] += cmplx.Abs(s.slope[0]-before.slope[0]) + d.slope[0]
			}
		}
		if !num.Finite(d.level[0] + d.level[1] + d.slope[0] + d.slope[1]) {
			return 0, e.refuseUnresolved()
		}
		p := &c.parts[k]
		s.rescale(unit / c.unit)
		d.level[1], d.slope[1], unit = d.level[1]*(unit/c.unit), d.slope[1]*(unit/c.unit), c.unit
		p.start = s
		var ok bool
		if s, ok = e.advance(c, p, &nodes); !ok {
			return i + 1, nil
		}
		c.reach = min(c.reach, e.radius(p, &nodes)/c.unit)
		d = e.carryDoubts(c, p, &nodes, d, i < trusted)
	}
	return 0, nil
}

// rescale multiplies t by a factor.
func (s *state) rescale(factor float64) {
	for n, power := 1, factor; n < terms; n, power = n+1, power*factor {
		s.level[n], s.slope[n] = num.Scale(power, s.level[n]), num.Scale(power, s.slope[n])
	}
}

// addRest adds to term n of a state, at the far side of the last of some cells, what a source g in
// w″ + 2σ w' = g w adds beyond it to first order. It returns the number of cells whose noise still counts.
//
// The flux F² w' lacks ∫ F² g. For a σ that is constant or large, w lacks (∫ g + w')/2σ. That matters only
// beside another wave, and one that does not oscillate may have σ = 0.
func (e *End) addRest(k, n int, cells []*cell, s *state, d *doubts, source func(*cell, *values) (noise float64)) (trusted int) {
	end := &cells[len(cells)-1].parts[k]
	var level, slope rest
	if !e.wkb {
		slope = restBeyond(cells, func(c *cell, f *values) float64 {
			noise, squares := source(c, f), squaredGrowth(c, &c.parts[k], 2*(c.parts[k].logF-end.logF))
			f.Mul(f, &squares)
			return noise * squares.Peak()
		})
		slope.value, trusted = -slope.value, slope.trusted
	}
	if e.wkb || len(e.waves) > 1 {
		level = restBeyond(cells, func(c *cell, f *values) float64 {
			noise := source(c, f)
			f.Div(f, &c.parts[k].sigma)
			return noise / cmplx.Abs(c.parts[k].sigma[gauss.Order-1])
		})
		level.value, trusted = -(level.value+slope.value/end.sigma[0])/2, max(trusted, level.trusted)
	}
	// What is left out is of second order in the source, or of first order in the change of σ.
	var g values
	source(cells[len(cells)-1], &g)
	sigma := cmplx.Abs(end.sigma[0])
	if e.wkb {
		level.doubt += cmplx.Abs(g[0]) / sigma / sigma
	} else if n == 0 {
		second := cmplx.Abs(slope.value) + cmplx.Abs(level.value)
		slope.doubt, level.doubt = slope.doubt+second*cmplx.Abs(slope.value), level.doubt+second*cmplx.Abs(level.value)
	}
	s.level[n], s.slope[n] = s.level[n]+level.value, s.slope[n]+slope.value
	d.level[n], d.slope[n] = d.level[n]+level.doubt+slope.doubt/max(sigma, 1), d.slope[n]+slope.doubt
	return trusted
}

// squaredGrowth returns F² on the nodes of a cell, given its logarithm at the far side.
func squaredGrowth(c *cell, p *part, log complex128) (squares values) {
	integrate(&p.sigma, &squares)
	for j, sum := range &squares {
		squares[j] = cmplx.Exp(log - num.Scale(2*c.width, sum))
	}
	return squares
}

// advance fills the nodes of a cell from the state at its far side, and returns that at its near side. It reports
// false if the solution is not like its wave on the cell.
func (e *End) advance(c *cell, p *part, nodes *nodeSeries) (state, bool) {
	if e.wkb {
		return advanceWKB(c, p, nodes)
	}
	return advanceFrobenius(c, p, nodes)
}

// mostIterations caps the iterations on a cell. Tuned: each gains a digit or more.
const mostIterations = 40

// advanceFrobenius integrates the flux F² w' and w in turn, by Picard's iteration where η is not 0.
func advanceFrobenius(c *cell, p *part, nodes *nodeSeries) (near state, ok bool) {
	squares := squaredGrowth(c, p, 0)
	atNear, exact := cmplx.Exp(num.Scale(-2*c.width, p.sigma.Integral())), p.eta.Peak() == 0
	var inverses, weight, f, sums values
	for j, square := range &squares {
		inverses[j], weight[j] = 1/square, num.Scale(1/c.unit, c.weight[j])
	}
	for n := range terms {
		w, slope := &nodes.level[n], &nodes.slope[n]
		w.Fill(p.start.level[n])
		for range mostIterations {
			for j := range f {
				if f[j] = p.eta[j] * w[j]; n > 0 {
					f[j] -= weight[j] * nodes.level[n-1][j]
				}
				f[j] *= squares[j]
			}
			near.slope[n] = (p.start.slope[n] - num.Scale(c.width, integrate(&f, &sums))) / atNear
			for j, sum := range &sums {
				slope[j] = (p.start.slope[n] - num.Scale(c.width, sum)) * inverses[j]
			}
			near.level[n] = p.start.level[n] - num.Scale(c.width, integrate(slope, &sums))
			var change float64
			for j, sum := range &sums {
				next := p.start.level[n] - num.Scale(c.width, sum)
				change, w[j] = max(change, num.Size(next-w[j])), next
			}
			if exact || change*p.eta.Peak() <= num.Eps/16*slope.Peak() {
				break
			}
		}
	}
	// Tuned: within these bounds w has no zero, and keeps one branch of its argument, for any λ in reach.
	const least, widestTurn = 1.0 / 8, 1
	return near, !slices.ContainsFunc(nodes.level[0][:], func(w complex128) bool {
		return !(cmplx.Abs(w) > least && math.Abs(cmplx.Phase(w)) < widestTurn)
	})
}

// advanceWKB solves Riccati's equation for each term of μ, by iterating on its derivative.
func advanceWKB(c *cell, p *part, nodes *nodeSeries) (near state, ok bool) {
	var source, inverses, sums values
	var a gauss.Analysis[complex128]
	for j, sigma := range &p.sigma {
		inverses[j] = 0.5 / sigma
	}
	ok = true
	for n := range terms {
		mu := &nodes.slope[n]
		if source = p.eta; n > 0 {
			source = values{}
		}
		for j := range source {
			if n == 1 {
				source[j], inverses[j] = num.Scale(-1/c.unit, c.weight[j]), 0.5/(p.sigma[j]+nodes.slope[0][j])
			}
			for i := 1; i < n; i++ {
				source[j] -= nodes.slope[i][j] * nodes.slope[n-i][j]
			}
		}
		mu.Mul(&source, &inverses)
		// Each round gains the factor |σ|·width over the slope of μ, so it is needless where that is vast.
		settled := mu.Peak() == 0 || p.sigma.Peak()*c.width > 16/num.Eps && n > 0
		for round := 0; round < mostIterations && !settled; round++ {
			mu.Analyze(&a)
			var change float64
			for j := range mu {
				next := source[j] + num.Scale(1/c.width, a.Slope[j])
				if n == 0 {
					next -= mu[j] * mu[j]
				}
				next *= inverses[j]
				change, mu[j] = max(change, num.Size(next-mu[j])), next
			}
			settled = change <= 4*num.Eps*a.Peak
		}
		ok = ok && (settled || n > 1)
		near.level[n] = p.start.level[n] - num.Scale(c.width, integrate(mu, &sums))
		for j, sum := range &sums {
			nodes.level[n][j] = p.start.level[n] - num.Scale(c.width, sum)
		}
	}
	nodes.slope[0].Analyze(&a)
	return near, ok && a.Tail() <= num.Eps*p.sigma.Peak()+p.noise/p.sigma.Peak()*leastPhase
}

// radius returns the |t| up to which the series on a cell are resolved and have converged. In Frobenius's form w
// also stays within half of its value at λ = 0.
func (e *End) radius(p *part, nodes *nodeSeries) float64 {
	if e.wkb && p.sigma.Peak() > fastestCut {
		return 1
	}
	// Tuned: so far the first term changes w by less than a half, together with the later ones.
	const firstShare = 0.35
	series, scale, radius := &nodes.slope, p.sigma.Peak(), 1.0
	if !e.wkb {
		series, scale = &nodes.level, min(cmplx.Abs(nodes.level[0][0]), cmplx.Abs(nodes.level[0][gauss.Order-1]))
		radius = min(2, firstShare*scale/series[1].Peak())
	}
	var a gauss.Analysis[complex128]
	for n := 1; n < terms; n++ {
		// The roundings of a term are counted with its sum. Tuned: a tail leaves far less than itself in an interpolant.
		const tailShare = 1.0 / 16
		series[n].Analyze(&a)
		omitted := tailShare * max(a.Tail()-64*num.Eps*a.Peak, 0)
		if n == terms-1 {
			omitted = a.Peak
		}
		if omitted > 0 {
			radius = min(radius, math.Pow(num.Eps*scale/omitted, 1/float64(n)))
		}
	}
	return radius
}

// carryDoubts returns the doubts at the near side of a cell, given those at its far side, and records those on it.
// noisy says that the noise of η on the cell is carried on, which it is not if a rest has made up for it.
func (e *End) carryDoubts(c *cell, p *part, nodes *nodeSeries, far doubts, noisy bool) (near doubts) {
	const roundings = 2 * num.Eps // tuned: those of a source, of its integral and of the weight F²
	// effect takes an error of a source to one of the slope.
	growth, effect := math.Exp(2*c.width*real(p.sigma.Integral())), c.width*nodes.level[0].Peak()
	if e.wkb {
		growth, effect = 0, 1/p.sigma.Peak()
	}
	noise := [2]float64{p.noise, c.weightNoise / c.unit}
	if !noisy {
		noise[0], p.doubt.slope[0] = 0, p.doubt.slope[0]+effect*p.noise
	}
	for n := range far.slope {
		near.slope[n] = far.slope[n]*growth + effect*noise[n]*max(growth, 1)
		// The roundings of the cells add in squares.
		near.slope[n] = math.Hypot(near.slope[n], roundings*nodes.slope[n].Peak())
		p.doubt.slope[n] += max(near.slope[n], far.slope[n]*min(growth, 1))
		near.level[n] = far.level[n] + c.width*near.slope[n]
		p.doubt.level[n] += near.level[n]
	}
	return near
}

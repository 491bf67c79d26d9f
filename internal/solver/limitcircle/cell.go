package limitcircle

import (
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"spps/internal/num"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// values is a function on the nodes of a cell, which run from its far side inwards.
type values = gauss.Values[complex128]

// cell is a stretch of s on which σ, η and R are resolved. Its far side is the one towards the end.
type cell struct {
	near, far, width float64
	step             int
	// weight is R, and weightNoise its error beyond rounding.
	weight      values
	weightNoise float64
	// rate is the slope in s of ∫ Like.Rate dx, and logFactor that integral at the far side.
	rate      values
	logFactor complex128
	parts     []part
	// The series are in t = λ·unit, and serve this cell and all beyond it for |λ| up to reach.
	unit, reach float64
}

// part is one wave on a cell.
type part struct {
	sigma, eta values
	// noise bounds the error of η.
	noise float64
	// logF is log F at the far side, with a continuous phase, less its value where the cells begin.
	logF complex128
	// start is the solution at the far side, and doubt bounds its errors anywhere on the cell.
	start state
	doubt doubts
	// nodes holds the solution on the nodes, once that has been needed.
	nodes *nodeSeries
}

// All are tuned.
const (
	// widestStep is the most s that a step covers. The high formal powers are still resolved on it.
	widestStep = math.Ln2
	// steepestStep is the most e-folds by which a steep coefficient changes on one.
	steepestStep = 3
	// leastSteps is the fewest steps that a ray is cut into, for a trend to show.
	leastSteps = 8
	// A step is halved at most deepestHalving times, and a ray has at most mostCells.
	deepestHalving, mostCells = 14, 4096
	// Across a cell in Frobenius's form, |σ| and √|η| add up to at most widestExponent, so that F² is resolved
	// and Picard's iteration converges fast.
	widestExponent = 1.5
	// A cell in the WKB form spans at least leastPhase radians, so that differentiating on it does not magnify
	// roundings, and |η| is below the share mostResidual of |σ|².
	leastPhase, mostResidual = 24, 1.0 / 8
	// negligibleResidual is the effect of η below which it is left out.
	negligibleResidual = 1e-19
	// leastWeight is the R below which it has underflowed, and need not be resolved.
	leastWeight = 1e-270
)

// cover cuts the ray into cells, from the last place at which that fails up to a distance.
func (e *End) cover(deepest float64) error {
	for _, w := range e.waves {
		w.lastStep = -1
	}
	if err := e.refine(e.steps(deepest)); err != nil {
		return err
	}
	for k := range e.waves {
		if err := e.followResidual(k); err != nil {
			return err
		}
	}
	return e.refine(e.cells)
}

// steps cuts the ray up to a distance into stretches on which the integrals of powers form geometric series, or
// where the coefficients are steep those of exponentials.
func (e *End) steps(deepest float64) (whole []*cell) {
	slopes := []mesh.Piece{e.Ratios.R.LogDerivative()}
	if e.wkb {
		slopes = append(slopes, e.Ratios.NormalQ.LogDerivative())
	}
	for near := e.Start; len(whole) < mostCells/4; {
		// share is the step over the distance.
		share := math.Expm1(widestStep)
		for k, slope := range slopes {
			faded := k == 0 && cmplx.Abs(e.weightAt(near)) < leastWeight
			if power := cmplx.Abs(e.slopeAt(slope, near)); power > steepestStep && !faded {
				share = min(share, steepestStep/power)
			}
		}
		far := e.moved(near, math.Log1p(max(share, differenceStep)))
		if e.between(far, deepest) < 0 {
			break
		}
		whole, near = append(whole, &cell{near: near, far: far, step: len(whole)}), far
	}
	if len(whole) >= leastSteps {
		return whole
	}
	whole = nil
	for width, near := e.between(e.Start, deepest)/leastSteps, e.Start; len(whole) < leastSteps; near = e.moved(near, width) {
		whole = append(whole, &cell{near: near, far: e.moved(near, width), step: len(whole)})
	}
	return whole
}

// refine sets the cells to the resolved parts of those given, from the last one that has none.
func (e *End) refine(given []*cell) error {
	var cells []*cell
	for _, c := range slices.Backward(given) {
		if err := e.ctx.Err(); err != nil {
			return err
		}
		var ok bool
		if cells, ok = e.appendResolved(cells, c, deepestHalving); !ok {
			break
		}
	}
	if len(cells) == 0 || len(cells) >= mostCells {
		return e.refuseUnresolved()
	}
	slices.Reverse(cells)
	e.cells = cells
	logF, logFactor := make([]complex128, len(e.waves)), complex128(0)
	for _, c := range cells {
		logFactor += num.Scale(c.width, c.rate.Integral())
		c.logFactor = logFactor
		for k := range c.parts {
			logF[k] += num.Scale(c.width, c.parts[k].sigma.Integral())
			c.parts[k].logF = logF[k]
		}
	}
	return nil
}

// appendResolved appends the parts of a cell from its far side inwards, for as long as they can be resolved.
func (e *End) appendResolved(cells []*cell, c *cell, halvings int) (_ []*cell, whole bool) {
	switch resolved, hopeless := e.sample(c); {
	case resolved:
		return append(cells, c), true
	case hopeless || halvings == 0 || len(cells) >= mostCells:
		return cells, false
	}
	middle := e.moved(c.near, c.width/2)
	halves := [2]*cell{{near: middle, far: c.far, step: c.step}, {near: c.near, far: middle, step: c.step}}
	for _, half := range halves {
		half.parts = make([]part, len(e.waves))
		for k := range c.parts {
			half.parts[k].logF = c.parts[k].logF
		}
		if cells, whole = e.appendResolved(cells, half, halvings-1); !whole {
			break
		}
	}
	return cells, whole
}

// sample fills in what a cell lacks, and reports whether it is resolved, and if not whether no part of it can be.
func (e *End) sample(c *cell) (resolved, hopeless bool) {
	fresh := c.width == 0
	if c.width = e.between(c.near, c.far); c.parts == nil {
		c.parts = make([]part, len(e.waves))
	}
	var offsets [gauss.Order]float64
	for j, node := range &gauss.Nodes {
		offsets[j] = e.offset(e.moved(c.far, -c.width*node))
	}
	resolved = true
	if fresh {
		// The survey has more samples where it has found a narrow feature.
		resolved = len(e.samplesOn(c)) <= gauss.Order
		c.weightNoise = e.evaluate(e.Ratios.R, &offsets, 2, 0, &c.weight)
		resolved = isResolved(&c.weight, c.width, c.weightNoise+leastWeight) && resolved
		if e.rate != nil {
			e.evaluate(e.rate, &offsets, 1, 0, &c.rate)
		}
	}
	for k, w := range e.waves {
		p := &c.parts[k]
		if fresh {
			noise := e.evaluate(w.normalSlope, &offsets, 1, num.Eps/4, &p.sigma)
			for j := range p.sigma {
				p.sigma[j] -= complex(e.growth()/2, 0)
			}
			resolved = isResolved(&p.sigma, c.width, noise+num.Eps) && resolved
		}
		least, most := math.Inf(1), p.sigma.Peak()
		for _, sigma := range &p.sigma {
			least = min(least, cmplx.Abs(sigma))
		}
		if !num.Finite(p.sigma.Integral()) || e.wkb && least*c.width < leastPhase || !e.wkb && least > w.steepest {
			return false, !e.wkb && least > w.steepest || e.wkb && most*c.width < leastPhase || c.width < differenceStep
		}
		if c.step <= w.lastStep {
			floor := negligibleResidual / e.sensitivity(p)
			p.noise = e.evaluate(w.residual, &offsets, 2, floor, &p.eta)
			resolved = isResolved(&p.eta, c.width, p.noise+floor) && resolved
		}
		if e.wkb {
			resolved = resolved && p.eta.Peak() <= mostResidual*least*least && isGentle(c, p)
		} else {
			resolved = resolved && (most+math.Sqrt(p.eta.Peak()))*c.width <= widestExponent && cmplx.Abs(p.sigma[gauss.Order-1]) <= w.steepest
		}
	}
	return resolved, false
}

// isGentle reports whether R/σ², whose powers make up the WKB series, changes slowly enough on a cell for them
// to be resolved. That matters only where the cell is near enough to be the place of a cut.
func isGentle(c *cell, p *part) bool {
	const widestRatio = 6 // tuned
	const last = gauss.Order - 1
	change := cmplx.Abs(p.sigma[0] / p.sigma[last])
	ratio := cmplx.Abs(c.weight[0]/c.weight[last]) / (change * change)
	return p.sigma.Peak() > fastestCut || c.weight.Peak() < leastWeight || 1.0/widestRatio < ratio && ratio < widestRatio
}

// fastestCut is the largest |σ| at which a ray is cut. Derived: the phase there keeps only three digits.
const fastestCut = 1e13

// sensitivity returns the effect of η on the condition, for each unit of s on a cell.
func (e *End) sensitivity(p *part) float64 {
	if e.wkb {
		return 1 / cmplx.Abs(p.sigma[0])
	}
	return math.Exp(2 * max(real(p.logF), 0))
}

// samplesOn returns those of the survey on a cell.
func (e *End) samplesOn(c *cell) []Sample {
	before := func(distance float64) int {
		return sort.Search(len(e.Samples), func(i int) bool { return (e.Samples[i].Distance > distance) == e.Infinite })
	}
	return e.Samples[before(c.near):before(c.far)]
}

// evaluate fills out with a formula times a power of dx/ds, and returns its error beyond rounding. An error below
// floor does not matter.
func (e *End) evaluate(piece mesh.Piece, offsets *[gauss.Order]float64, power int, floor float64, out *values) (noise float64) {
	const ordinaryRounding = 16 * num.Eps // tuned: that of a formula in which nothing cancels
	factor := func(offset float64) float64 {
		if power == 2 {
			return offset * offset
		}
		return e.growth() * offset
	}
	var estimates [gauss.Order]num.Estimate
	if value, constant := piece.Constant(); constant {
		for j := range estimates {
			estimates[j].Value = value
		}
	} else {
		piece.Accurate(e.Anchor, offsets[:], floor/math.Abs(factor(offsets[0])), estimates[:])
	}
	for j, at := range &estimates {
		scale := factor(offsets[j])
		if out[j] = num.Ldexp(num.Scale(scale, at.Value), at.Exp); !(at.Error <= ordinaryRounding*num.Size(at.Value)) {
			noise = max(noise, math.Ldexp(math.Abs(scale)*at.Error, at.Exp))
		}
	}
	return noise
}

// isResolved reports whether the last Legendre coefficients of a function are those of its noise, or of its
// rounding and that of the nodes.
func isResolved(f *values, width, noise float64) bool {
	const magnification = 4 // tuned: noise is a bound, and the last coefficients magnify the true errors
	var a gauss.Analysis[complex128]
	f.Analyze(&a)
	return num.Finite(f.Integral()) && a.Tail() <= mesh.ResolvedTail*(a.Peak+a.Slope.Peak()/width)+magnification*noise
}

// integrate sets out to ∫ f from the far side of a cell of width 1 to each node, and returns the whole integral.
func integrate(f, out *values) (whole complex128) {
	var re, im [gauss.Order]float64
	for j, value := range f {
		a, b := real(value), imag(value)
		for i, entry := range &gauss.Integration[j] {
			re[i] += entry * a
			im[i] += entry * b
		}
		whole += complex(gauss.Weights[j]*a, gauss.Weights[j]*b)
	}
	for i := range out {
		out[i] = complex(re[i], im[i])
	}
	return whole
}

// lagrange returns the weights that interpolate on the nodes at a point of [0, 1], by the barycentric formula.
func lagrange(t float64) (weights [gauss.Order]float64) {
	var sum float64
	for j, node := range &gauss.Nodes {
		if t == node {
			weights = [gauss.Order]float64{}
			weights[j] = 1
			return weights
		}
		weights[j] = float64(1-j%2*2) * math.Sqrt(node*(1-node)*gauss.Weights[j]) / (t - node)
		sum += weights[j]
	}
	for j := range weights {
		weights[j] /= sum
	}
	return weights
}

// interpolate returns a function at the point of some weights from lagrange.
func interpolate(f *values, weights *[gauss.Order]float64) (sum complex128) {
	middle := f[gauss.Order/2]
	for j, weight := range weights {
		sum += num.Scale(weight, f[j]-middle)
	}
	return middle + sum
}

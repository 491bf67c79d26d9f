package tail

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/num"
	"spps/internal/solver/spectrum"
	"spps/internal/solver/system"
)

// Ray is t = start + direction·s, for s up to a length. A truncated problem has it as a stretch of its own variable beyond the
// Cut's X, on which |dx/ds| is what it is at the start.
type Ray struct {
	*Tail
	start     float64
	direction complex128
	length    float64
}

// rate returns ds over the change of that variable.
func (r *Ray) rate() float64 {
	if r.Infinite() {
		return r.Outward
	}
	return r.Outward * r.start * r.start
}

// End returns the value of that variable at the end of the ray.
func (r *Ray) End() float64 { return r.X(r.start) + r.length/r.rate() }

// Along makes the terms of A on the ray, and the derivative of x, as functions of that variable.
func (r *Ray) Along(c *expr.ComplexBuilder) (terms []expr.Complex, jacobian expr.Complex) {
	slope := c.Number(num.Scale(r.rate(), r.direction))
	t := c.Sum(c.Number(complex(r.start, 0)), c.Product(slope, expr.Complex{Re: c.Sub(expr.X, c.Constant(r.X(r.start)))}))
	for _, piece := range r.Terms {
		term, _ := symbolic.Continued(c, piece, t) // the ray was chosen only since that works
		terms = append(terms, term)
	}
	return terms, c.Product(slope, r.Jacobian(c, t))
}

// errNoRay says that one candidate will not do.
var errNoRay = errors.New("the wave cannot be followed along this ray")

// ray returns the path at an angle from a point of the real axis, without samples.
func (o *outlook) ray(start, angle float64) *path {
	direction := cmplx.Rect(1, angle)
	return &path{start: start, direction: direction, valuesOf: func(pieces []*eval.Piece) func(float64) []complex128 {
		var c expr.ComplexBuilder
		c.Reset()
		t, continued := c.Sum(c.Number(complex(start, 0)), c.Product(c.Number(direction), expr.Complex{Re: expr.X})), make([]*eval.Piece, len(pieces))
		for k, piece := range pieces {
			z, ok := symbolic.Continued(&c, piece, t)
			if !ok {
				return nil
			}
			continued[k] = new(eval.Piece(c.Extract(z, nil)))
		}
		return func(s float64) []complex128 { return valuesNear(continued, 0, s) }
	}}
}

// clearances are the angles, in the order in which they are tried, by which a ray turns further than the wave needs in order to
// decay. Tuned: a greater one makes the ray shorter, and a smaller one disturbs the coefficients less.
var clearances = [...]float64{0.5, 0.3, 0.15, 0.07, 0.03, 0.01}

const (
	// The first wideClearances are tried first, from points at which the wave has grown by at most smallLoss. All are then
	// tried up to mostLoss. Tuned: that growth, squared, multiplies the rounding errors.
	wideClearances, smallLoss, mostLoss = 3, 2, 15
	// Each of up to mostStarts lies startRatio times as far out as the last. Tuned.
	mostStarts, startRatio = 80, 1.3
	// steepest bounds the angle of a ray. Derived: the sector is covered by rectangles, 100 times as high as they are far out.
	steepest = 1.56
)

// closeOutgoing returns the cut of an outgoing end.
func (o *outlook) closeOutgoing(ctx context.Context, demand system.Demand, probes []probe) (*Cut, error) {
	// The wave decays on rays whose angles lie between lo and hi, and grows on the real axis at a rate up to growth.
	lo, hi, growth := math.Inf(-1), math.Inf(1), 0.0
	for _, p := range probes {
		k, power := o.wavenumber(p.lambda)
		angle := cmplx.Phase(k * -1i) // from the imaginary axis, so that the cut lies where the rule has it
		lo, hi = max(lo, (-math.Pi/2-angle)/(power+1)), min(hi, (math.Pi/2-angle)/(power+1))
		if o.Settled {
			growth = max(growth, -imag(k))
		}
	}
	decays := lo < -clearances[len(clearances)-1] && hi > clearances[len(clearances)-1]
	if o.IsConstant() && (!decays || demand.Purpose != system.ForModes) {
		cut, err := o.cutAt(o.axis(), o.margin(), demand, probes)
		if err == nil {
			cut.Wave = true
		}
		return cut, err
	}
	if decays && (demand.Purpose == system.ForModes || min(-lo, hi) >= clearances[wideClearances-1]) {
		return o.closeOn(ctx, o.axis(), demand, probes)
	}
	// Whether the formulas can be continued at all does not depend on the ray.
	some := o.ray(o.origin, steepest)
	continued := some.valuesOf(o.G.Terms) != nil && some.valuesOf(o.Terms) != nil
	for _, pass := range [...]struct {
		clearances []float64
		loss       float64
	}{{clearances[:wideClearances], smallLoss}, {clearances[:], mostLoss}} {
		distance := max(o.samples[0].at, o.margin())
		if o.FromSingular {
			distance = o.length / 2 // a wave may grow without bound towards that end too
		}
		for try := 0; continued && try < mostStarts && (try == 0 || distance*growth <= pass.loss); try, distance = try+1, distance*startRatio {
			for _, angle := range angles(lo, hi, pass.clearances) {
				cut, err := o.closeOnRay(ctx, o.T(o.X(o.origin+distance)), angle, demand, probes)
				if !errors.Is(err, errNoRay) {
					return cut, err
				}
			}
		}
	}
	if cut := o.closeWhereSettled(demand, probes, growth); cut != nil {
		return cut, nil
	}
	return nil, &spectrum.SingularError{OfEquation: true, OfWholeBox: true, Set: "values at which the wave towards the " + o.Side.String() +
		" end grows so fast that it cannot be followed: no ray into the complex plane was found on which it decays while the coefficients stay analytic and bounded"}
}

// angles returns those of rays that keep some clearances from lo and hi, and turn as little as they can.
func angles(lo, hi float64, clearances []float64) (list []float64) {
	for _, clearance := range clearances {
		clearance = min(clearance, (hi-lo)/2)
		angle := min(max(0, lo+clearance), hi-clearance)
		if clearance > 0 && angle != 0 && math.Abs(angle) <= steepest && !slices.Contains(list, angle) {
			list = append(list, angle)
		}
	}
	return list
}

// wavenumber returns the k of the outgoing wave far out on the real axis, and the power of the distance that it goes as.
func (o *outlook) wavenumber(lambda complex128) (k complex128, power float64) {
	if o.Settled {
		return o.Wavenumber.evaluator(1).matrix(lambda, nil).Data[0], 0
	}
	// Tuned: an exponential is judged where it has grown by a dozen decades, and not where it overflows.
	const enough = 1e12
	first := num.Abs(o.g.matrix(lambda, valuesNear(o.G.Terms, o.origin, o.length)).At(1, 0))
	var at float64
	var q complex128
	for _, here := range o.samples {
		if !here.bound && (here.at <= 2*max(o.length, o.feature) || num.Abs(q) < enough*first) {
			at, q = here.at, -o.g.matrix(lambda, here.terms).At(1, 0)
		}
	}
	const nearer = 0.875
	before := o.g.matrix(lambda, valuesNear(o.G.Terms, o.origin, nearer*at)).At(1, 0)
	return cmplx.Sqrt(1i) * cmplx.Sqrt(-1i*q), math.Log(num.Abs(before)/num.Abs(q)) / math.Log(nearer) / 2
}

// closeOnRay returns the cut on one ray. Its error is errNoRay if that will not do.
func (o *outlook) closeOnRay(ctx context.Context, start, angle float64, demand system.Demand, probes []probe) (*Cut, error) {
	s := &sector{outlook: o, start: start, slope: math.Abs(math.Tan(angle)), demand: demand}
	reach := max(o.samples[len(o.samples)-1].at, o.length)
	if !o.Settled {
		reach = 4 * max(o.feature, o.length)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	} else if !s.extendTo(reach) {
		return nil, errNoRay
	}
	along := o.ray(start, angle)
	terms := along.valuesOf(o.G.Terms)
	if terms == nil || along.valuesOf(o.Terms) == nil {
		return nil, errNoRay
	}
	// Where Q grows, the ray is sampled until λ no longer matters, which is when the wave has decayed many times over.
	const ratio, decayed = 1.5, 64 * partedEfolds
	for at := o.samples[0].at; len(along.samples) < mostStrides; at *= ratio {
		along.samples = append(along.samples, sample{at: at, terms: terms(at)})
		least := math.Inf(1)
		for k := 0; k < len(probes) && !o.Settled; k++ {
			least = min(least, o.exponentsAt(probes[k].lambda, along.samples[len(along.samples)-1].terms, 1).least)
		}
		if at*real(along.direction) > reach && (o.Settled || !(at*least < decayed) && o.outgrows(along, probes)) {
			break
		}
	}
	cut, err := o.closeOn(ctx, along, demand, probes)
	switch {
	case errors.Is(err, system.ErrTooFar), err == nil && !s.extendTo(cut.Ray.length*real(along.direction)):
		return nil, errNoRay
	case err == nil:
		cut.Wave = true
	}
	return cut, err
}

// outgrows reports whether Q at the last sample of a path is far above its size at the first, or has stopped being finite.
func (o *outlook) outgrows(along *path, probes []probe) bool {
	const factor = 16 // tuned
	return !slices.ContainsFunc(probes, func(p probe) bool {
		first, last := o.exponentsAt(p.lambda, along.samples[0].terms, 1), o.exponentsAt(p.lambda, along.samples[len(along.samples)-1].terms, 1)
		return last.peak < factor*first.peak && last.peak > first.peak/factor
	})
}

// closeWhereSettled returns the cut on the real axis at which Q has reached its limit, or nil if it does not do so faster than
// the square of the wave grows. That serves a Gaussian, or a function that is not continued.
func (o *outlook) closeWhereSettled(demand system.Demand, probes []probe, growth float64) *Cut {
	if !o.Settled {
		return nil
	}
	deviation := func(terms []complex128) (most float64) {
		for _, p := range probes {
			limit := o.g.matrix(p.lambda, o.far).At(1, 0)
			most = max(most, num.Abs(o.g.matrix(p.lambda, terms).At(1, 0)-limit)/num.Abs(limit))
		}
		return most
	}
	last := len(o.samples) - 1
	for last > 0 && deviation(o.samples[last].terms) <= num.Eps {
		last--
	}
	if last == len(o.samples)-1 {
		return nil
	}
	// The octave in which it settles is walked in steps. The rate is taken where the deviation still has some digits.
	const steps, digits, outrun = 32, 1e4 * num.Eps, 3
	stride, rate := o.samples[last].at/steps, 0.0
	at := o.samples[last].at / 2
	for before := math.Inf(1); at < o.samples[last].at || before > num.Eps; at += stride {
		here := deviation(valuesNear(o.G.Terms, o.origin, at))
		if here > digits || rate == 0 {
			rate = math.Log(before/here) / stride
		}
		if before = here; at > 2*o.samples[last+1].at {
			return nil
		}
	}
	if !(rate > outrun*growth) || at > mostGrowth*o.length {
		return nil
	}
	cut, err := o.cutAt(o.axis(), at, demand, probes)
	if err != nil {
		return nil
	}
	cut.Wave = true
	return cut
}

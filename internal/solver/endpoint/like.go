package endpoint

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/chain"
	"spps/internal/solver/limitcircle"
	"spps/internal/solver/mesh"
)

// surveyed returns the tail as package limitcircle takes it.
func (t *Tail[T]) surveyed() limitcircle.Ray {
	r := limitcircle.Ray{Ratios: t.ratios, Side: t.side, Anchor: t.anchor, Infinite: t.infinite, Start: t.start, Samples: make([]limitcircle.Sample, len(t.samples))}
	for i := range t.samples {
		s := &t.samples[i]
		r.Samples[i] = limitcircle.Sample{Distance: s.distance, DS: s.ds, Discriminant: num.Complex(s.discriminant(0)), Weight: num.Complex(s.scaledR)}
	}
	return r
}

// imposeLike makes a tail yield the solution of a condition in place of the principal one.
func (m *Surveyor[T]) imposeLike(t *Tail[T], like *limitcircle.Like, sum *Summary) (err error) {
	if len(t.samples) == 0 {
		return limitcircle.RefuseLimitPoint(t.side) // the coefficients are constant, or overflow at once in a wall
	}
	if t.circle, err = limitcircle.New(m.ctx, t.surveyed(), like, num.IsReal[T]()); err != nil {
		return err
	}
	long := len(t.levels) < leastFinalLevels
	if !long {
		long, err = t.infinitelyLong()
	}
	if long || err != nil {
		sum.Unbounded = true
	} else {
		sum.LiouvilleLength += t.length()
	}
	sum.LimitCircle, sum.Edgeless = true, sum.Edgeless || t.circle.Oscillates
	u, flux := t.circle.Exponents()
	t.Singularity = Singularity{U: behaviour(u), Flux: behaviour(flux), Like: true}
	return nil
}

// A cut that lies further towards a limit circle than it must costs digits: the solutions part, or turn, on the
// way there. The next two functions therefore let its tail begin early.

// SplitCircles gives most of a span to the tail of each finite limit circle that it reaches, and returns the rest.
func (m *Surveyor[T]) SplitCircles(at mesh.Span) (mesh.Span, error) {
	for side := mesh.Left; side <= mesh.Right; side++ {
		near, share := at.Towards(side), 15.0/16 // tuned: the rest keeps the tail clear of a singular point
		if m.Likes[side] == nil || near.Anchor != m.Layout.End(side) || !m.vanishingP(&near) && !m.Diverges(&near, Q) && !m.Diverges(&near, R) {
			continue
		}
		if side == mesh.Left && at.Hi == m.Layout.End(mesh.Right) && m.Likes[mesh.Right] != nil {
			share /= 2
		}
		var err error
		if at, err = m.splitOff(at, side, share); err != nil {
			return at, err
		}
	}
	return at, nil
}

// awayFromCircle returns a centre for the core of the whole line, on the ray that leads away from a limit circle. It is
// where a potential that falls for ever has its brink, or else where r/p peaks, or else the fallback.
func (s *survey[T]) awayFromCircle(r *ray, fallback float64) float64 {
	deep := func(s sample[T]) bool { return num.Re(s.normalQ) < -deepInWall }
	if first := slices.IndexFunc(s.samples, deep); first >= 0 {
		if past := slices.IndexFunc(s.samples[first:], func(s sample[T]) bool { return !deep(s) }); past >= 0 {
			return r.anchor + r.offset(s.samples[first+past].distance)
		}
	}
	if len(s.samples) == 0 {
		return fallback
	}
	const clearly = 4 // tuned
	weight := func(s sample[T]) float64 { return num.Abs(s.scaledR) / s.distance / s.distance }
	peak := slices.MaxFunc(s.samples, func(a, b sample[T]) int { return cmp.Compare(weight(a), weight(b)) })
	if weight(peak) > clearly*max(weight(s.samples[0]), weight(s.samples[len(s.samples)-1])) {
		return r.anchor + r.offset(peak.distance)
	}
	return fallback
}

// oscillates refuses an oscillatory end, and names the conditions that would give it a meaning.
func (t *Tail[T]) oscillates() error {
	const cause = "the %s end is oscillatory: q is so negative there (below -p/(4x²) at distance x, or falling without bound) that every solution has endless zeros and none is principal; "
	remedy := `give "outgoing" there for the waves that run away, with a "region"`
	if ray := t.surveyed(); ray.SquareIntegrable() {
		remedy = `it is a limit circle, so give {"like": f} there, with f the leading term of the solution that is wanted, such as "sqrt(x)*sin(log(x))" for q = -1.25/x^2`
		if t.infinite {
			remedy = `it is a limit circle, so give {"like": f} there, with f the leading term of the solution that is wanted, such as "sin(x^3/3)/x" for q = -x^4, or "outgoing" for the waves that run away`
		}
	}
	return fault.Refuse(fault.IllPosed, t.side.String(), cause+"%s; or weaken q, or end the interval sooner", t.side, remedy)
}

// likeCut returns the first cut beyond which the series of the limit circle serve every |λ| up to size.
func (t *Tail[T]) likeCut(size float64) Cut {
	distance, ok := t.circle.Nearest(size)
	if !ok {
		return Cut{closure: byNothing}
	}
	return Cut{closure: byLike, size: size, samples: sort.Search(len(t.samples), func(n int) bool { return !t.beyond(distance, t.distanceOf(n)) })}
}

// Misses reports whether a cut that was fixed for a box leaves a λ outside it without a solution.
func (t *Tail[T]) Misses(c Cut, lambda T) bool {
	const rounding = 1 + significant
	return t.circle != nil && (c.closure != byLike || num.Abs(lambda) > rounding*c.size)
}

// cutDistance returns the distance at which panels end that cover a number of samples. Towards infinity their
// ends are values of x.
func (t *Tail[T]) cutDistance(samples int) float64 {
	if t.infinite {
		return math.Abs(t.anchor + t.offset(t.distanceOf(samples)) - t.anchor)
	}
	return t.distanceOf(samples)
}

// likeEnd returns the solution of the limit circle at the end of panels that cover a number of samples.
func (t *Tail[T]) likeEnd(c Cut, samples int, form Form[T], lambda T) (end chain.End[T], err error) {
	distance := t.cutDistance(samples)
	if c.closure == byLike && t.beyond(t.circle.Farthest(), distance) {
		s := t.circle.At(distance, num.Complex(lambda), form.Normal)
		impedance := num.Scale(float64(2*t.side-1)/distance, form.P)
		end = chain.End[T]{
			U: num.From[T](s.U), V: num.From[T](s.Slope) * impedance, DU: num.From[T](s.DU), DV: num.From[T](s.DSlope) * impedance,
			TermsU: s.UError / num.Eps, TermsV: s.SlopeError * num.Abs(impedance) / num.Eps, Rate: s.Rate, Counted: true,
		}
		if num.IsReal[T]() && t.circle.Oscillates {
			end.Zeros = -zerosPassed(&s)
		}
	}
	if size := num.Size(end.U) + num.Size(end.V) + end.TermsV; size == 0 || !num.Finite(size) {
		return end, fault.Refuse(fault.Unresolved, t.side.String(), "eigenvalues as far from 0 as %.3g cannot be followed towards the %s end in double precision; ask for nearer ones", num.Abs(lambda), t.side)
	}
	return end, nil
}

// zerosPassed returns how many zeros a real solution has had on its way to a cut, one at the cut included, but for a
// constant. Those beyond the cut are another constant less this number.
func zerosPassed(s *limitcircle.Solution) int {
	turns := s.Phase/math.Pi + 0.5
	passed := math.Floor(turns)
	// Beside a zero, the sign that the chain will see decides.
	positive := real(s.U) > 0 || real(s.U) == 0 && real(s.Slope) < 0
	if even := math.Mod(passed, 2) == 0; even != positive {
		passed += math.Copysign(1, turns-passed-0.5)
	}
	return int(passed)
}

// Remainder is the part of the interval between a cut and a limit circle, on which eigenfunctions have no panels.
type Remainder[T num.Scalar] struct {
	tail    *Tail[T]
	cut     Cut
	samples int
	form    Form[T]
}

// Remainder returns what lies beyond panels that cover a number of samples.
func (t *Tail[T]) Remainder(c Cut, samples int, form Form[T]) *Remainder[T] {
	return &Remainder[T]{t, c, samples, form}
}

// End returns the solution at the cut.
func (r *Remainder[T]) End(lambda T) (chain.End[T], error) {
	return r.tail.likeEnd(r.cut, r.samples, r.form, lambda)
}

// Multiple returns by what factor a state at the cut, without its exponent, exceeds the solution there.
func (r *Remainder[T]) Multiple(at *chain.State[T], end *chain.End[T]) T {
	distance, solution := r.tail.cutDistance(r.samples), chain.State[T]{U: end.U, V: end.V}
	impedance := r.tail.circle.Wavenumber(distance) * num.Abs(r.form.P) / distance
	return chain.Inner(&solution, at, impedance) / chain.Inner(&solution, &solution, impedance)
}

// Mass returns ∫ |r| |u|² beyond the cut, for the solution that End returns.
func (r *Remainder[T]) Mass(lambda T) float64 {
	distance := r.tail.cutDistance(r.samples)
	return num.Abs(r.form.P) / distance * r.tail.circle.Mass(distance, num.Complex(lambda))
}

// Covers reports whether x lies beyond the cut.
func (r *Remainder[T]) Covers(x float64) bool {
	distance := r.tail.offset(x - r.tail.anchor)
	return distance >= 0 && r.tail.beyond(distance, r.tail.cutDistance(r.samples))
}

// At returns u and p u' at a point beyond the cut, for the solution whose u at the cut is the U of End.
func (r *Remainder[T]) At(x float64, lambda T) (u, flux num.Estimate) {
	return r.tail.circle.Beyond(r.tail.cutDistance(r.samples), math.Abs(x-r.tail.anchor), num.Complex(lambda))
}

// likeExtent returns the distance out to which the eigenfunction of λ is shown towards a limit circle.
func (t *Tail[T]) likeExtent(lambda T) float64 {
	size := num.Abs(lambda)
	if !t.circle.Rapid() {
		size /= settledR
	}
	return t.distanceOf(t.likeCut(size).samples) * math.Sqrt(mesh.GradingRatio)
}

// Waves returns those of a limit circle at which the eigenfunctions with |λ| up to size oscillate ever faster, or nil.
func (t *Tail[T]) Waves(size float64) *limitcircle.Waves {
	if t.circle == nil || !t.circle.Rapid() {
		return nil
	}
	return t.circle.Waves(t.cutDistance(t.likeCut(size).samples))
}

package endpoint

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/normalform"
)

// SplitInfinite returns the finite part of a segment that reaches infinity, and sets up the tails that
// cover the rest. The core is put round the deepest well, and is about as wide as that well's lowest
// state. Only the cost depends on how well it fits, and that no formula is asked for its value deep
// inside a wall. compliance estimates ∫|1/p| across that state.
func (m *Surveyor[T]) SplitInfinite(s *mesh.Segment) (core mesh.Span, compliance float64, err error) {
	core = s.Whole()
	var rays []ray
	var base float64
	for side, end := range [2]float64{s.Lo, s.Hi} {
		if math.IsInf(end, 0) {
			if len(rays) == 0 {
				rays = append(rays, m.newRay(s, 0, 0, true))
			} else {
				rays = append(rays, rays[0])
			}
			rays[len(rays)-1].side = mesh.Side(side)
		} else {
			base = end
		}
	}
	surveys, centre, lowest := make([]survey[T], len(rays)), base, math.Inf(1)
	for i := range rays {
		rays[i].anchor = base
		if surveys[i], err = m.surveyOutwards(&rays[i], true); err != nil {
			return core, 0, err
		}
		if x, depth := m.deepestWell(&rays[i], &surveys[i]); depth < lowest {
			centre, lowest = x, depth
		}
	}
	for i := range rays {
		if len(rays) > 1 && m.Likes[1-i] != nil {
			centre = surveys[i].awayFromCircle(&rays[i], centre)
		}
	}
	for i, r := range rays {
		if r.anchor = centre; centre != base {
			if surveys[i], err = m.surveyOutwards(&r, false); err != nil {
				return core, 0, err
			}
		}
		edge := centre + r.offset(m.coreWidth(&surveys[i], centre))
		t := &Tail[T]{ray: r, survey: surveys[i], start: math.Abs(edge - centre)}
		if err := t.dropUnreached(); err != nil {
			return core, 0, err
		}
		compliance = max(compliance, t.weakWellCompliance())
		for len(t.samples) > 0 && t.samples[0].distance <= t.start*(1+significant) {
			t.samples = t.samples[1:]
		}
		if m.Tails[r.side] = t; r.side == mesh.Left {
			core.Lo = edge
		} else {
			core.Hi = edge
		}
	}
	if slices.ContainsFunc(surveys, func(s survey[T]) bool { return s.strongest() >= 1 }) {
		compliance = 0
	}
	if part := (core.Hi - core.Lo) / num.Abs(mesh.ValueNear(s.Pieces[P], core.Middle(), 0)); num.Finite(part) {
		compliance += part
	}
	return core, compliance, nil
}

// strongest returns the largest ρ² |q/p| of a survey if that is below 1, and else some number that is not.
func (s *survey[T]) strongest() (largest float64) {
	for i := range s.samples {
		if size := num.Size(s.samples[i].scaledQ); size >= 2 {
			return size
		}
		largest = max(largest, num.Abs(s.samples[i].scaledQ))
	}
	return largest
}

// weakWellCompliance returns ∫|1/p| across the state of a well whose ρ² |q/p| stays below 1. That state is
// wider than the well by the inverse of this number, and feels errors in q as much more.
func (t *Tail[T]) weakWellCompliance() float64 {
	largest := t.strongest()
	if !(largest > 0 && largest < 1) {
		return 0
	}
	at := t.samples[slices.IndexFunc(t.samples, func(s sample[T]) bool { return num.Abs(s.scaledQ) == largest })].distance
	if compliance := at / num.Abs(mesh.ValueNear(t.segment.Pieces[P], t.anchor, t.offset(at))) / largest; num.Finite(compliance) {
		return compliance
	}
	return 0
}

// leastUlps is the least width of a core, in units in the last place of its centre. Tuned: it
// leaves room for six halvings.
const leastUlps = 1 << 12

func (m *Surveyor[T]) surveyOutwards(r *ray, searching bool) (survey[T], error) {
	if r.ratios == nil {
		return survey[T]{}, nil
	}
	return m.survey(r, m.flatUpTo(r, max(nearestDistance, leastUlps*num.Eps*math.Abs(r.anchor))), farthestDistance, searching)
}

// flatUpTo returns a distance, some whole levels beyond the nearest, up to which enclosures show that the equation is
// that of a constant p and r and no q. The survey would find nothing there.
func (m *Surveyor[T]) flatUpTo(r *ray, nearest float64) float64 {
	// All are tuned. The distances that are tried lie stride levels apart, and flat is far below what decides anything.
	// They stop short of the width that a core gets when nothing sets one.
	const stride, flat, farthest = 4, significant / 64, 0.01
	weight := num.Size(normalform.At(r.ratios.R, r.anchor, r.offset(nearest)).Rounded())
	if !(weight > mesh.Tiny && weight < safeRange) {
		return nearest
	}
	slope, ratio := r.ratios.R.Derivative(), math.Pow(mesh.GradingRatio, stride)
	varies := func(strides int) bool {
		next := nearest * math.Pow(ratio, float64(strides+1))
		lo, hi := r.anchor-next, r.anchor+next
		return !(next*next*(r.ratios.NormalQ.Bound(lo, hi)+r.ratios.Q.Bound(lo, hi))+next*(r.ratios.Drift.Bound(lo, hi)+slope.Bound(lo, hi)/weight) < flat)
	}
	// An enclosure that passes covers all the nearer distances, so the farthest one is sought by bisection.
	tried := math.Ceil(math.Log(farthest*min(cmp.Or(m.Length, 1), 1)/nearest)/math.Log(ratio)) - 1
	if !(tried > 0) || varies(0) {
		return nearest
	}
	return nearest * math.Pow(ratio, float64(sort.Search(int(tried)-1, func(k int) bool { return varies(k + 1) })))
}

// coreWidth returns the distance at which the equation stops looking like a pure power law, which
// has no length of its own; or, where it never quite does, the one at which it differs most. For one that
// is far from a power law at the anchor, it is the distance at which it comes close to one, or closest.
func (m *Surveyor[T]) coreWidth(s *survey[T], centre float64) float64 {
	// With no length in sight, take that of the finite segments, or else of the conditions.
	segments := m.Layout.Segments
	width := segments[len(segments)-1].Lo - segments[0].Hi
	if !(width > 0 && num.Finite(width)) {
		width = cmp.Or(m.Length, max(math.Abs(centre), 1))
	}
	if n := len(s.levels); n > leastFinalLevels {
		width = min(width, middleOf(s.levels[n-1-leastFinalLevels]).distance) // the tail needs samples of its own
	}
	var before [3]complex128
	extreme, startsHigh := significant, false
	for k := 1; k < len(s.levels); k++ {
		a, b := middleOf(s.levels[k-1]), middleOf(s.levels[k])
		// The rise of the potential across a level in units of the kinetic energy, and the local
		// exponents of p and of r.
		now := [3]complex128{num.Complex(b.scaledQ - a.scaledQ), num.Complex(b.delta), 0}
		if growth := num.Complex(b.scaledR / a.scaledR); num.Finite(growth) && growth != 0 {
			now[0], now[2] = num.Complex(b.scaledQ)-growth*num.Complex(a.scaledQ), cmplx.Log(growth)
		}
		change := max(0, num.Size(now[0]-before[0])-mesh.ResolvedTail*num.Size(b.scaledQ)-b.noise) + num.Size(now[1]-before[1]) + num.Size(now[2]-before[2])
		if before = now; k == 1 {
			continue
		}
		if scaledQ := num.Size(b.scaledQ); scaledQ > deepInWall && scaledQ < fading*num.Size(a.scaledQ) && (k == 2 || startsHigh) {
			// Under a weight that is singular at the anchor, even a constant q/r is a wall.
			change = max(change, 1)
		}
		if k == 2 {
			startsHigh = change >= 1
		}
		if (change > extreme) != startsHigh || (change >= 1) != startsHigh || k == 2 && startsHigh {
			extreme, width = change, b.distance/2
		}
		if (change >= 1) != startsHigh {
			break
		}
	}
	return max(width, leastUlps*num.Eps*math.Abs(centre))
}

func middleOf[T num.Scalar](level []sample[T]) *sample[T] { return &level[len(level)/2] }

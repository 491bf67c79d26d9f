package mesh

import (
	"math"

	"spps/internal/solver/num"
	"spps/internal/solver/panel"
)

// flat is an infinite end whose coefficients are constant, to rounding, beyond some stations.
type flat[T num.Scalar] struct {
	p, q, r  T
	stations int
}

// findFlat sets t.flat if at least the last rung's worth of stations has the coefficients of f.
func (t *tail[T]) findFlat(f flat[T]) {
	const rounding = 2 * num.Eps
	for f.stations = len(t.stations); f.stations > 0; f.stations-- {
		s := &t.stations[f.stations-1]
		off := num.Abs(s.q - f.q)
		if num.Abs(s.p-f.p) > rounding*num.Abs(f.p) || num.Abs(s.r-f.r) > rounding*num.Abs(f.r) ||
			off > rounding*num.Abs(f.q) && off*s.distance*s.distance > negligibleLoad*negligibleLoad*num.Abs(f.p) {
			break
		}
	}
	if f.stations++; f.stations+len(t.rungs[0]) <= len(t.stations) {
		t.flat = &f
	}
}

// flatPanel returns the panel that continues a tail until an eigenfunction has decayed past a distance.
func (t *tail[T]) flatPanel(panels []*node[T], lambda T, distance float64) []*node[T] {
	f, from := t.flat, t.start
	for _, n := range panels {
		from = max(from, math.Abs(n.lo), math.Abs(n.hi))
	}
	width := max(distance-from, 0)
	if length := 1 / t.flatRate(lambda); num.Finite(length) {
		width = min(width, underflowDecay*length) + enoughDecay*length
	}
	if width == 0 {
		return nil
	}
	at := t.between(from, from+width)
	at.graded = false
	return []*node[T]{{kind: uniformPanel, span: at, Summary: panel.Uniform(num.Scale(width, 1/f.p), num.Scale(width, f.q), num.Scale(width, f.r))}}
}

func (t *tail[T]) flatRate(lambda T) float64 {
	return decayRate((t.flat.q - lambda*t.flat.r) / t.flat.p)
}

package limitcircle

import (
	"math"
	"math/cmplx"
)

// Rapid reports whether the solutions oscillate ever faster in s.
func (e *End) Rapid() bool {
	const faster = 2 // tuned
	return e.wkb && cmplx.Abs(e.cells[len(e.cells)-1].parts[0].sigma[0]) > faster*cmplx.Abs(e.cells[0].parts[0].sigma[0])
}

// Waves places the oscillations of a Rapid end along x, by the phase of one wave of f.
type Waves struct {
	end *End
	// from is the distance at which they start, and sign makes the phase grow.
	from, sign float64
}

// Waves returns those from a cut on.
func (e *End) Waves(cut float64) *Waves {
	return &Waves{e, cut, math.Copysign(1, real(e.slopeAt(e.waves[0].Phase.Derivative(), e.Farthest())))}
}

func (w *Waves) at(distance float64) float64 {
	return w.sign * real(w.end.at(w.end.waves[0].Phase, distance).Rounded())
}

// Least returns the phase at the cut.
func (w *Waves) Least() float64 { return w.at(w.from) }

// Phase returns that at x, or 0 before the cut.
func (w *Waves) Phase(x float64) float64 {
	if distance := w.end.offset(x - w.end.Anchor); distance > 0 && w.end.between(w.from, distance) > 0 {
		return max(w.at(distance), 0)
	}
	return 0
}

// Place returns roughly the x of a phase beyond the cut, by bisection.
func (w *Waves) Place(phase float64) float64 {
	const halvings = 30 // derived: they leave 1e-7 of the distance on the longest ray
	e, lo, hi := w.end, 0.0, w.end.between(w.from, w.end.Farthest())
	for range halvings {
		if middle := (lo + hi) / 2; w.at(e.moved(w.from, middle)) < phase {
			lo = middle
		} else {
			hi = middle
		}
	}
	return e.Anchor + e.offset(e.moved(w.from, hi))
}

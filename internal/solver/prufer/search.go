package prufer

import (
	"math"

	"spps/internal/simd"
	"spps/internal/solver/chain"
	"spps/internal/solver/paneltree"
)

// Level is an eigenvalue with its error.
type Level struct {
	Value, Error float64
	// Double says that the eigenvalue before or after this one is the same, within their errors.
	Double bool
	// gap is, while the level is being located, the distance expected to the nearest other one. It is 0 if that
	// will stay unknown, and then every step is checked.
	gap float64
	// missTimesGap is that part of the miss of the final Newton step, which Error lacks. It is 0 if a probe confirmed the step.
	missTimesGap float64
}

// Search finds the eigenvalues of one mesh, which must have p > 0, r ≥ 0 and some weight.
type Search struct {
	pruferAngle pruferAngle
	mesh        *paneltree.Tree[float64]
	totals      *paneltree.Totals
	// scale is the unit in which small eigenvalues are measured.
	scale float64
	// offset is the count at λ = -∞, or at the floor if there is one. floorPhase is that of the tails there.
	offset     int
	floor      *probe
	floorPhase float64
	// highestProbe is the highest probe made below a continuum, and total the number of eigenvalues
	// below it, or -1 while that is not known.
	highestProbe probe
	total        int
	// stateAtEdge is set together with total.
	stateAtEdge bool
	// canBeDouble, if not nil, reports whether eigenvalues n and n + 1 can be equal.
	canBeDouble func(n int) bool
	// outline, if not nil, gives the first guesses.
	outline *paneltree.Outline
	// phases holds what the even and the odd eigenfunctions of a uniform problem have beyond n half waves. The levels
	// lie on as many smooth curves as period says.
	phases [2]float64
	period int
	// lanes is the number of values of λ that are probed together.
	lanes int
	// prepared is the λ up to which the panels were cut in advance, so that any lanes below it share them.
	prepared float64
	// latest receives a probe.
	latest probe
	*workspace
}

// New returns the search for a mesh with separated conditions.
func New(m *paneltree.Tree[float64]) (*Search, error) { return newSearch(m, new(separated)) }

func newSearch(m *paneltree.Tree[float64], g pruferAngle) (*Search, error) {
	s := &Search{pruferAngle: g, mesh: m, totals: &m.Totals, scale: m.Scale(), highestProbe: probe{lambda: math.NaN()}, total: -1, lanes: simd.Width}
	if m.LimitCircle {
		s.lanes = 1 // each λ needs its own cut there, since a deeper one costs digits
	}
	s.phases, s.period = [2]float64{1, 1}, 1
	if m.Weightless {
		var c chain.Chain[float64]
		if err := transferAlone(m, s.clampGuess(min(real(m.Mean), s.Edge()-s.scale), math.NaN(), 0), &c); err != nil {
			return nil, err
		}
		s.offset = g.countAtMinusInfinity(&c)
	}
	return s, nil
}

// Bounded reports whether the lowest eigenvalue bounds the Rayleigh quotient, which it does not if a
// weightless stretch forces zeros on every solution.
func (s *Search) Bounded() bool { return s.offset == 0 }

// Below returns the number of eigenvalues below λ.
func (s *Search) Below(lambda float64) (int, error) {
	switch {
	case math.IsInf(lambda, -1):
		return 0, nil
	case lambda >= s.highestResolvable():
		return s.Available(Endless)
	}
	p, err := s.probe(lambda)
	if err != nil {
		return 0, err
	}
	return s.Available(p.below())
}

// size returns the magnitude of the eigenvalues near λ, for setting thresholds.
func (s *Search) size(lambda float64) float64 {
	if size := math.Abs(lambda); size >= s.scale {
		return size
	}
	return max(math.Abs(lambda), min(s.scale, s.Edge()-lambda))
}

// errorScale returns what an error at λ is relative to. If ∫ sqrt(r/p) is infinite, the scale
// describes the base panels alone and may far exceed the gaps between eigenvalues, so it is not used.
func (s *Search) errorScale(lambda float64) float64 {
	if s.totals.Unbounded {
		return math.Abs(lambda)
	}
	return s.size(lambda)
}

// Find returns those of the eigenvalues of indices start to start + count - 1 that exist. An accuracy
// above rounding, relative to their size, lets it stop sooner.
func (s *Search) Find(start, count int, accuracy float64) ([]Level, error) {
	end, err := s.Available(start + count)
	if err != nil {
		return nil, err
	}
	if count = max(end-start, 0); s.canBeDouble == nil || count == 0 {
		return s.sequence(start, count, accuracy)
	}
	// With coupled ends an eigenvalue may be double. Find one more on each side, and merge the pairs
	// that may be equal and whose errors overlap.
	from := max(start-1, 0)
	levels, err := s.sequence(from, start+count+1-from, accuracy)
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(levels); i++ {
		a, b := &levels[i-1], &levels[i]
		if gap := b.Value - a.Value; s.canBeDouble(from+i-1) && gap <= a.Error+b.Error {
			*a = Level{Value: a.Value + gap/2, Error: max(a.Error, b.Error) + gap/2, Double: true}
			*b = *a
		}
	}
	return levels[start-from:][:count], nil
}

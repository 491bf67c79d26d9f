package oscillation

import (
	"math"

	"spps/internal/solver/mesh"
	"spps/internal/solver/num"
)

// Level is an eigenvalue with its error.
type Level struct {
	Value, Error float64
	// Double says that the eigenvalue before or after this one is the same, within their errors.
	Double bool
	// leap is the length of the Newton step that ended the search unchecked, or 0.
	leap float64
}

// Search finds the eigenvalues of one mesh, which must have p > 0, r ≥ 0 and some weight.
type Search struct {
	gauge  gauge
	totals *mesh.Totals
	scale  float64
	// offset is the count at λ = -∞.
	offset int
	// known holds the probes that may still bound an eigenvalue.
	known []probe
	// tailPhase estimates the phase beyond the roots of the mesh.
	tailPhase func(lambda float64) float64
	// roof is the highest probe made below a continuum, and total the number of eigenvalues below it,
	// or -1 while that is not known.
	roof  probe
	total int
	// twins, if not nil, reports whether eigenvalues n and n + 1 can be equal.
	twins func(n int) bool
}

// New returns the search for a mesh with separated conditions.
func New(m *mesh.Mesh[float64]) (*Search, error) {
	return newSearch(m, &separated{mesh: m})
}

func newSearch(m *mesh.Mesh[float64], g gauge) (*Search, error) {
	s := &Search{gauge: g, totals: &m.Totals, scale: m.Scale(), tailPhase: m.TailPhase, roof: probe{lambda: math.NaN()}, total: -1}
	if m.Weightless {
		if _, err := g.measure(s.tame(min(real(m.Mean), s.Edge()-s.scale), math.NaN(), 0)); err != nil {
			return nil, err
		}
		s.offset = g.origin()
	}
	return s, nil
}

func (s *Search) probe(lambda float64) (probe, error) {
	p, err := s.gauge.measure(lambda)
	if err == nil && math.IsNaN(p.rest) {
		err = mesh.Refuse(mesh.Unresolved, "", "the solution at λ = %g leaves the range of double precision; rescale the problem", lambda)
	}
	p.nearest -= s.offset
	return p, err
}

// Bounded reports whether the lowest eigenvalue bounds the Rayleigh quotient, which it does not if a
// weightless stretch forces zeros on every solution.
func (s *Search) Bounded() bool { return s.offset == 0 }

// Below returns the number of eigenvalues below λ.
func (s *Search) Below(lambda float64) (int, error) {
	switch {
	case math.IsInf(lambda, -1):
		return 0, nil
	case lambda >= s.ceiling():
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
	return max(math.Abs(lambda), min(s.scale, s.Edge()-lambda))
}

// yardstick returns what an error at λ is measured against. Where the phase is unbounded the scale is
// only that of the roots, and may far exceed the gaps.
func (s *Search) yardstick(lambda float64) float64 {
	if s.totals.Unbounded {
		return math.Abs(lambda)
	}
	return s.size(lambda)
}

// curvature bounds |Θ”/2Θ'| times the gap to the nearest other eigenvalue. It is of order 1; the
// margin covers a meeting point whose impedance is far from that of the wave.
const curvature = 512

// Find returns those of the eigenvalues of indices start to start + count - 1 that exist. An accuracy
// above rounding, relative to their size, lets it stop sooner.
func (s *Search) Find(start, count int, accuracy float64) ([]Level, error) {
	end, err := s.Available(start + count)
	if err != nil {
		return nil, err
	}
	if count = max(end-start, 0); s.twins == nil || count == 0 {
		return s.sequence(start, count, accuracy)
	}
	from := max(start-1, 0)
	levels, err := s.sequence(from, start+count+1-from, accuracy)
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(levels); i++ {
		a, b := &levels[i-1], &levels[i]
		if gap := b.Value - a.Value; s.twins(from+i-1) && gap <= a.Error+b.Error {
			*a = Level{Value: a.Value + gap/2, Error: max(a.Error, b.Error) + gap/2, Double: true}
			*b = *a
		}
	}
	return levels[start-from:][:count], nil
}

// sequence finds eigenvalues one after another, each from a guess made of those before.
//
// From a good guess one Newton step is right to the last digit, and is taken without a check. It
// is off by about step²/gap, and the gaps are known only afterwards: where a neighbour turns out
// to be close, the eigenvalue is found again with every step checked.
func (s *Search) sequence(start, count int, accuracy float64) ([]Level, error) {
	accuracy = max(accuracy, num.Eps/2)
	levels := make([]Level, count)
	s.known = s.known[:0]
	for i := range levels {
		guess, leap := s.guess(start+i, levels[:i]), 0.0
		if i > 0 && i < count-1 {
			leap = math.Sqrt(accuracy * s.yardstick(guess) * math.Abs(guess-levels[i-1].Value) / (2 * curvature))
		}
		var err error
		if levels[i], err = s.locate(start+i, guess, leap); err != nil {
			return nil, err
		}
	}
	for i := range levels {
		l := &levels[i]
		if l.leap == 0 {
			continue
		}
		gap := min(l.Value-levels[i-1].Value, levels[i+1].Value-l.Value, s.Edge()-l.Value)
		if miss := curvature * l.leap * l.leap / gap; gap > 0 && miss <= accuracy*s.yardstick(l.Value) {
			l.Error += miss
			continue
		}
		s.known = s.known[:0]
		var err error
		if *l, err = s.locate(start+i, l.Value, 0); err != nil {
			return nil, err
		}
	}
	for i := range levels {
		if l := &levels[i]; math.Abs(l.Value) <= min(l.Error, 4*num.Eps*s.size(0)) {
			l.Value, l.Error = 0, l.Error+math.Abs(l.Value) // no digit of it is known to differ from 0
		}
	}
	for i := 1; i < count; i++ {
		// Inside a cluster rounding may have swapped two values; each still covers the other.
		levels[i].Value = max(levels[i].Value, levels[i-1].Value)
	}
	return levels, nil
}

// highestOrder is that of the differences used to extrapolate; beyond it their rounding, which
// doubles with each order, outweighs the gain.
const highestOrder = 6

// guess predicts eigenvalue n from those just before it. Nothing but speed depends on it.
func (s *Search) guess(n int, before []Level) float64 {
	weyl := func(n int) float64 { return float64(n+1) * float64(n+1) * s.scale }
	if len(before) == 0 {
		return real(s.totals.Mean) + weyl(n)
	}
	last := before[len(before)-1].Value
	fallback := last + weyl(n) - weyl(n-1)

	// Sum the backward differences for as long as they shrink.
	var differences [highestOrder + 1]float64
	known := min(len(before), len(differences))
	for k := range known {
		differences[k] = before[len(before)-1-k].Value
	}
	guess, previous := last, math.Inf(1)
	for order := 1; order < known; order++ {
		for k := range known - order {
			differences[k] -= differences[k+1]
		}
		if math.Abs(differences[0]) >= previous {
			break
		}
		guess, previous = guess+differences[0], math.Abs(differences[0])
	}
	if known < 2 || !(guess > last) {
		return fallback
	}
	return guess
}

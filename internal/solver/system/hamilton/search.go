package hamilton

import (
	"errors"
	"math"
	"math/cmplx"

	"spps/internal/num"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/panels"
)

// ErrDoubt says that a system is not shown to be self-adjoint, or that its counts cannot be relied on: the spectrum may have no
// lowest point within reach, or every value may be an eigenvalue.
var ErrDoubt = errors.New("the eigenvalues cannot be counted on the real line")

// Search finds the eigenvalues μ of one mesh, which are numbered from 0 in rising order. It serves one goroutine.
type Search struct {
	mesh        *panels.Mesh
	sweeper     *sweeper
	weyl        *weyl
	chainRanges []chainRange
	// floor has no eigenvalue below it, once grounded. presumed says that its noise has not been measured yet.
	floor              probe
	grounded, presumed bool
	// ceiling is the highest probe that may be taken.
	ceiling probe
	// brackets holds all eigenvalues between bottom and top, in rising order, and spare is room for the next ones.
	brackets, spare []bracket
	bottom, top     probe
}

// New returns the search of a mesh.
func New(m *panels.Mesh) (*Search, error) {
	structure, graph, err := detect(m)
	if err != nil {
		return nil, err
	}
	w := newWeyl(m, graph, structure)
	if !num.Finite(w.scale) || w.scale == 0 {
		return nil, ErrDoubt
	}
	return &Search{mesh: m, sweeper: newSweeper(m, structure), weyl: w, ceiling: probe{at: math.Inf(1), count: math.MaxInt}}, nil
}

// Sign returns that of λ in μ.
func (s *Search) Sign() float64 { return s.sweeper.sign }

// Scale returns the typical size of the lowest eigenvalues.
func (s *Search) Scale() float64 { return s.weyl.scale }

// A chain serves a μ if the growth over the interval at its radius is at most spareGrowth times that at μ, plus freeGrowth.
// Tuned: a longer chain than that costs more time, and more roundings, than a new one.
const spareGrowth, freeGrowth = 2, 96

// chainRange is the range of |μ| that a chain serves.
type chainRange struct{ least, radius float64 }

// headroom is the ratio of the radius of a new chain to the μ that it is made for. Tuned.
const headroom = 1 + 1.0/64

// radiusFor returns that of the chain for a μ, which stays the same for the whole search.
func (s *Search) radiusFor(mu float64) float64 {
	mu = max(math.Abs(mu), s.weyl.scale)
	for _, b := range s.chainRanges {
		if b.least <= mu && mu <= b.radius {
			return b.radius
		}
	}
	b := chainRange{mu, headroom * mu}
	for enough := (s.weyl.growth(b.radius) - freeGrowth) / spareGrowth; num.Finite(enough) && b.least > s.weyl.scale && s.weyl.growth(b.least/2) >= enough; {
		b.least /= 2
	}
	s.chainRanges = append(s.chainRanges, b)
	return b.radius
}

// evaluate fills in probes, which are in rising order. It starts at the top, so that the chains there serve those below.
func (s *Search) evaluate(probes []probe, task task) error {
	for end := len(probes); end > 0; {
		if !num.Finite(probes[end-1].at) {
			return ErrDoubt
		}
		start, radius := end-1, s.radiusFor(probes[end-1].at)
		for start > 0 && end-start < frames.Lanes && s.radiusFor(probes[start-1].at) == radius {
			start--
		}
		chain, err := s.mesh.ChainWithin(radius)
		if err == nil {
			err = s.sweeper.sweep(chain, probes[start:end], task)
		}
		if err != nil {
			return err
		}
		end = start
	}
	return nil
}

// isOdd reports whether Φ has changed its sign between the floor and a probe. Its phase is otherwise constant.
func (s *Search) isOdd(p *probe) bool { return real(p.phase*cmplx.Conj(s.floor.phase)) < 0 }

// isSound reports whether the count of a probe agrees with Φ.
func (s *Search) isSound(p *probe) bool { return num.Finite(p.log) && s.isOdd(p) == (p.count%2 == 1) }

// clearance is the relative distance on each side of a point at which Below counts. Tuned: it is far above rounding, and
// seldom holds an eigenvalue.
const clearance = 1e-7 * offCentre

// Below returns the number of eigenvalues below μ, as Find gives them. That of +Inf is math.MaxInt.
func (s *Search) Below(mu float64) (int, error) {
	if math.IsInf(mu, 1) {
		return math.MaxInt, nil
	}
	if mu > 0 {
		s.radiusFor(mu)
	}
	if err := s.ground(); err != nil || mu <= s.floor.at {
		return 0, err
	}
	reach := min(clearance*max(math.Abs(mu), s.weyl.scale), (s.ceiling.at-mu)/2)
	probes := []probe{{at: mu - reach}, {at: mu + reach}}
	if err := s.evaluate(probes, withCount); err != nil {
		return 0, err
	}
	below, above := probes[0].count, probes[1].count
	if below > above || !s.isSound(&probes[0]) || !s.isSound(&probes[1]) {
		return 0, ErrDoubt
	}
	levels, err := s.Find(below, above-below)
	for _, level := range levels {
		if level.Value < mu {
			below++
		}
	}
	return below, err
}

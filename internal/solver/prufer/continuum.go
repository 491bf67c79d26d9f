package prufer

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/paneltree"
)

// Edge returns where the continuum starts, or +Inf.
func (s *Search) Edge() float64 {
	if s.totals.Continuum == nil {
		return math.Inf(1)
	}
	return real(s.totals.Continuum.Edge)
}

// highestResolvable returns the highest λ that can be told from the continuum.
func (s *Search) highestResolvable() float64 {
	if s.totals.Continuum == nil {
		return math.Inf(1)
	}
	return s.Edge() - s.totals.Continuum.Margin
}

// Endless is the count of eigenvalues where there are infinitely many.
const Endless = math.MaxInt

const (
	// safeBinding is the distance below the edge, relative to the scale, beyond which a counted
	// eigenvalue cannot be an artefact of rounding. Tuned.
	safeBinding = 1e-6
	// firstShrink divides the distance to the edge after the first probe. The divisor is then squared
	// at each probe, up to maxShrink, so that a few probes cover any range. Both are tuned.
	firstShrink = 4.0
	// maxShrink caps that divisor.
	maxShrink = 1e32
)

// Available returns the lesser of wanted and the number of eigenvalues.
//
// It probes ever nearer to the edge of the continuum, and stops as soon as wanted eigenvalues lie
// below the probe. If it reaches the edge, countAtEdge settles the total.
func (s *Search) Available(wanted int) (int, error) {
	continuum := s.totals.Continuum
	switch {
	case continuum == nil || continuum.Endless && wanted == Endless:
		return wanted, nil
	case s.total >= 0:
		return min(wanted, s.total), nil
	}
	binding, shrink := max(s.scale, s.Edge()-real(s.totals.Mean)), firstShrink
	if o := paneltree.NewOutline(s.mesh, math.Inf(1)); o != nil && o.Open() && wanted != Endless {
		if guess := o.Level(s.halfWaves(wanted), o.Floor); guess < s.Edge() {
			binding = s.Edge() - guess
		}
	}
	for range maxProbes {
		lambda := s.clampGuess(min(s.Edge()-binding, s.highestResolvable()), s.highestProbe.lambda, wanted)
		p, err := s.probe(lambda)
		if err != nil {
			return 0, err
		}
		if !(p.lambda < s.highestProbe.lambda) {
			s.highestProbe = p
		}
		binding = s.Edge() - lambda
		if below := p.below(); below > wanted || below == wanted && binding > safeBinding*max(s.scale, math.Abs(s.Edge())) {
			return wanted, nil
		}
		if lambda >= s.highestResolvable() {
			return s.countAtEdge(wanted)
		}
		binding, shrink = binding/shrink, min(shrink*shrink, maxShrink)
	}
	return 0, fault.Refuse(fault.Unresolved, "", "the eigenvalues near the continuum could not be counted in double precision; ask for lower ones")
}

// countAtEdge is Available once the highest probe is at the edge. It leaves out a state whose error
// reaches the edge: that is a half-bound state, or within rounding of one, and no eigenvalue.
func (s *Search) countAtEdge(wanted int) (int, error) {
	total := s.highestProbe.below()
	if s.totals.Continuum.Endless {
		if total >= wanted {
			return wanted, nil
		}
		return 0, fault.Refuse(fault.Unresolved, "", "the eigenvalues accumulate at the continuum, and those from index %d on are too near to its edge for double precision; ask for lower ones", total)
	}
	for ; total > 0; total-- {
		top, err := s.sequence(total-1, 1, 0)
		if err != nil {
			return 0, err
		}
		if top[0].Value+top[0].Error < s.highestResolvable() {
			break
		}
		s.stateAtEdge = true
	}
	if !s.stateAtEdge {
		var err error
		if s.stateAtEdge, err = s.nextIsAtEdge(total); err != nil {
			return 0, err
		}
	}
	s.total = total
	return min(wanted, total), nil
}

// nextIsAtEdge reports whether state n, which is not below the highest probe, may lie between that and the
// edge, or at the edge itself. Then the angle at the edge has passed its value, or is within its error of it.
func (s *Search) nextIsAtEdge(n int) (bool, error) {
	// errors is how many times its estimated error the angle must fall short. Tuned.
	const errors = 4
	p, err := s.probe(s.Edge())
	if err != nil {
		return false, err
	}
	noise, _ := s.pruferAngle.errorEstimate()
	// A state that dies out at the edge may have neither potential nor flux, and then no noise either.
	if c := s.totals.Continuum; c.Normalisable && -p.excess(n) <= errors*max(c.Margin, num.Eps*num.Eps*s.scale)*p.slope {
		return true, nil
	}
	return !(p.excess(n) < -errors*(noise*math.Abs(p.slope)+num.Eps)), nil
}

// StateAtEdge reports whether the count reached the edge of the continuum, and found that one more state,
// bound or half-bound, may lie within rounding of it.
func (s *Search) StateAtEdge() bool { return s.stateAtEdge }

// clampGuess lowers a guess for eigenvalue n at which the tails would hold far more zeros than that
// eigenfunction has. Where the potential rises slowly, a λ a little too high moves the turning point
// out by orders of magnitude, and the mesh would have to follow. safe is a lower λ that is known to be
// affordable, or NaN if none is known.
func (s *Search) clampGuess(lambda, safe float64, n int) float64 {
	const (
		// The phase in the tails may be excess times the nπ of the eigenfunction, plus turns·π. Tuned.
		excess, turns = 4, 8
		// halvings caps the bisection. Derived, with a margin: about 11 steps find the exponent of a
		// float64, and 53 its digits.
		halvings = 200
	)
	limit := (excess*float64(n)+turns)*math.Pi + s.floorPhase
	if s.mesh.TailPhase(lambda) <= limit {
		return lambda
	}
	if safe < lambda {
		// TailPhase may overestimate. Allow a multiple of its value at the safe λ, so that the search
		// can always advance.
		if limit = max(limit, excess*s.mesh.TailPhase(safe)); s.mesh.TailPhase(lambda) <= limit {
			return lambda
		}
	}
	for stride := s.scale; !(safe < lambda) && !math.IsInf(stride, 1); stride *= widening {
		if s.mesh.TailPhase(lambda-stride) <= limit {
			safe = lambda - stride
		}
	}
	if !(s.mesh.TailPhase(safe) <= limit) {
		return lambda
	}
	// Bisect for a λ whose phase lies between half the limit and the limit.
	for range halvings {
		middle := s.between(safe, lambda)
		phase := s.mesh.TailPhase(middle)
		if phase > limit {
			lambda = middle
		} else if safe = middle; phase > limit/2 {
			return middle
		}
	}
	return lambda
}

// between returns the middle of two values: by ratio where they span orders of magnitude, in their
// size or in their distance to the continuum, and else by difference.
func (s *Search) between(lo, hi float64) float64 {
	middle := lo + 0.5*(hi-lo)
	switch edge := s.Edge(); {
	case edge-lo > widening*(edge-hi):
		middle = edge - math.Sqrt(edge-lo)*math.Sqrt(edge-hi)
	case hi-lo > widening*max(min(math.Abs(lo), math.Abs(hi)), s.scale):
		middle = s.scale * math.Sinh(0.5*(math.Asinh(lo/s.scale)+math.Asinh(hi/s.scale)))
	}
	if middle > lo && middle < hi {
		return middle
	}
	return lo + 0.5*(hi-lo)
}

package prufer

import (
	"math"
	"sync"

	"spps/internal/fault"
	"spps/internal/simd"
)

// maxProbes caps the search for one eigenvalue. Derived, with a margin: expanding by the factor
// widening crosses all of float64 in 700 probes, and a bracket halves at least once in
// maxStalledProbes.
const maxProbes = 2000

// workspace holds the eigenvalues that are being located, one in each lane.
type workspace struct {
	// active are the brackets in use, by rising index, and spare the others.
	active, spare []*bracket
	// probes holds those that may still bound an eigenvalue.
	probes  []probe
	lambdas simd.Lanes
	// accuracy is what a level may be off by, relative to its size.
	accuracy float64
	ceiling  ceiling
}

// workspaces saves a short solve their allocation.
var workspaces = sync.Pool{New: func() any {
	w := new(workspace)
	for range simd.Width {
		w.spare = append(w.spare, new(bracket))
	}
	return w
}}

// releaseWorkspace gives the workspace to the next search, with nothing of this one in it.
func (s *Search) releaseWorkspace() {
	s.active, s.spare, s.probes = s.active[:0], append(s.spare, s.active...), s.probes[:0]
	for _, b := range s.spare {
		b.Search, b.level = nil, nil
	}
	workspaces.Put(s.workspace)
	s.workspace = nil
}

// locate starts the search for eigenvalue n in a spare lane. The level holds a guess as its Value.
func (s *Search) locate(n int, level *Level) {
	b := s.spare[len(s.spare)-1]
	s.active, s.spare = append(s.active, b), s.spare[:len(s.spare)-1]
	b.begin(s, n, level)
}

// round probes one λ for every eigenvalue that is being located, and every probe narrows all the brackets. Those
// that it finishes leave their lanes.
func (s *Search) round() error {
	lambdas := s.lambdas[:len(s.active)]
	for lane, b := range s.active {
		if b.rounds++; b.rounds > maxProbes {
			return fault.Refuse(fault.Unresolved, "", "eigenvalue %d could not be located in double precision; rescale the problem", b.n)
		}
		if math.IsInf(b.hi.lambda, 1) {
			b.guess = s.clampGuess(b.guess, b.lowerBound(), b.n)
		}
		lambdas[lane] = b.guess
	}
	from := len(s.probes)
	var finished [simd.Width]bool
	lambdas = s.withCeiling(lambdas)
	for first := 0; first < len(s.active); {
		measured, err := s.measure(lambdas[first:])
		if err == nil && first+measured > len(s.active) {
			measured--
			s.readCeiling(measured)
		}
		for lane := 0; lane < measured && err == nil; lane++ {
			finished[first+lane], err = s.active[first+lane].take(lane)
		}
		if err != nil {
			return err
		}
		first += measured
	}
	active := s.active
	s.active = s.active[:0]
	for lane, b := range active {
		if finished[lane] {
			s.spare = append(s.spare, b)
			continue
		}
		s.active = append(s.active, b)
		b.update(s.probes[from:])
		if b.guess = b.next(); b.last.nearest == b.n {
			b.level.Value = b.guess // for the guesses at the eigenvalues after it
		}
	}
	return nil
}

// take reads the bracket's probe from its lane, and reports whether that finishes it.
func (b *bracket) take(lane int) (bool, error) {
	var previous *probe
	if b.previous = b.last; b.count > 0 {
		previous = &b.previous
	}
	if err := b.read(lane, previous, &b.last); err != nil {
		return false, err
	}
	b.probes, b.count = append(b.probes, b.last), b.count+1
	b.narrow(&b.last)
	return b.finish(), nil
}

// acceptGuesses probes the guesses at the eigenvalues from index first on, without brackets. At high indices one
// Newton step usually finishes each. Any other is left to be located, from that step.
func (s *Search) acceptGuesses(first int, levels []Level) {
	lambdas := s.lambdas[:len(levels)]
	for lane := range levels {
		lambdas[lane] = levels[lane].Value
	}
	measured, err := s.measure(lambdas)
	if err != nil {
		measured = 0 // the guesses were not clamped, so the fault may be theirs
	}
	for lane := range levels {
		p, level := &s.latest, &levels[lane]
		if lane < measured && s.read(lane, nil, p) == nil {
			if _, accepted := s.accept(p, first+lane, missOf(p, nil), level); accepted {
				continue
			}
			if p.nearest == first+lane && math.Abs(p.residual) < linearAngle && p.slope > 0 {
				level.Value += p.newton()
			}
		}
		s.locate(first+lane, level)
	}
}

// forgetBelow drops the probes that cannot bound eigenvalue n or a later one. The brackets keep their own bounds.
func (s *Search) forgetBelow(n int) {
	lowerBound := math.Inf(-1)
	for i := range s.probes {
		if p := &s.probes[i]; p.lambda > lowerBound && p.below() <= n {
			lowerBound = p.lambda
		}
	}
	kept := s.probes[:0]
	for i := range s.probes {
		if !(s.probes[i].lambda < lowerBound) {
			kept = append(kept, s.probes[i])
		}
	}
	s.probes = kept
}

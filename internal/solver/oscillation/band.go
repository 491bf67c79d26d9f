package oscillation

import (
	"math"
	"sync"

	"spps/internal/simd"
	"spps/internal/solver/chain"
	"spps/internal/solver/mesh"
	"spps/internal/solver/num"
)

// banded is the separated gauge at several values of λ at once, in the lanes of the vector kernels.
type banded struct {
	*chain.Band
	// lane is that of the last probe.
	lane int
}

// bands holds working storage, which is a tenth of a short solve's cost to allocate.
var bands = sync.Pool{New: func() any { return &banded{Band: chain.NewBand()} }}

// widestBand bounds the ratio of the lanes' distances to the continuum. Their eigenfunctions differ
// as much in size, and one chain for them all would be far longer than any needs.
const widestBand = 256

// measureAll measures the guesses of some hunts, and reports whether it could.
func (s *Search) measureAll(hunts []*hunt) bool {
	b, lo, hi := s.band, math.Inf(1), math.Inf(-1)
	for lane := range simd.Width {
		b.Lambda[lane] = hunts[min(lane, len(hunts)-1)].guess
	}
	if s.totals.Continuum != nil {
		for _, h := range hunts {
			lo, hi = min(lo, h.guess), max(hi, h.guess)
		}
		if s.Edge()-lo > widestBand*(s.Edge()-hi) {
			return false
		}
	}
	if !mesh.TransferBand(s.banding, b.Band) {
		s.banding = nil
		return false
	}
	b.Sweep()
	return true
}

// probe returns the probe of a lane as separated.measure would; ok is false if it left the range of
// double precision, which the scalar gauge guards better.
func (b *banded) probe(lane int) (p probe, ok bool) {
	left, right, impedance := b.Match(lane)
	turns, rest := meet(&left, &right, impedance)
	turns += int(b.Zeros[lane]) + zerosAtEnd(&b.Left[lane], rightwards) + zerosAtEnd(&b.Right[lane], leftwards)
	b.lane, p = lane, probe{lambda: b.Lambda[lane], nearest: turns - 1, rest: rest, slope: b.Mass(lane), density: b.Density[lane]}
	return p, p.slope > 0 && num.Finite(p.slope+rest)
}

func (b *banded) inspect() (noise, shortfall float64) {
	noise, shortfall = b.Inspect(b.lane)
	return noise / b.Mass(b.lane), shortfall
}

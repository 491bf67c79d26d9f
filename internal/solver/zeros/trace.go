package zeros

import (
	"math"
	"slices"

	"spps/internal/num"
)

// This file inserts points into lines until every step is accepted. It works in rounds, so that the Function gets many points
// at a time.

const (
	// shortTurn is the h·Rate of a step that is to pass without dominance. Tuned: it still does if the rate grows a little.
	shortTurn = 0.92 * longestTurn
	// longTurn is that of a step for which dominance is hoped. Tuned: if the hope fails, four short steps take its place.
	longTurn = 3.6 * shortTurn
	// unevenness is the share of a step by which the points between long steps are moved. Derived: no step then exceeds four short
	// ones. Even steps could each span the same whole number of zeros in a row, and see a constant.
	unevenness = 0.1
	// corroboration is the dominance that a short step must show if its change of arg Φ is known from Φ' alone. Where that is
	// lost in rounding, one step in thousands would otherwise pass with a false turn. Tuned.
	corroboration = 2
	// mostParts is the number of parts into which a step is cut at most, since the rate in between is not yet known. Tuned.
	mostParts = 17
	// hopelessTurn is the h·Rate at which a line is given up without being walked. Derived from the
	// MaxPath steps allowed, with a tuned factor of 4 in case the rate falls between the ends.
	hopelessTurn = 4 * longestTurn * MaxPath
	// mostMisfits is the number of steps of a line that may fail only because Φ does not follow Φ', if they are most of
	// them. Tuned: more, in two rounds in a row, mean that Φ' is lost in rounding, as it is before Φ at a zero of high multiplicity.
	mostMisfits = 12
	// So do more than mostOnShortLine new points on a line along which the exponents change by less than leastTurn.
	// Tuned: otherwise hundreds of zeros would have to lie beside it, within a thousandth of the usual spacing.
	mostOnShortLine, leastTurn = 512, 1e-3
)

// trace inserts points into lines until every step is accepted. It returns ErrNoise if one passes within rounding of a zero.
func (f *Finder) trace(lines []path) error {
	ends, unfit := make([]int, len(lines)), make([]bool, len(lines))
	for { // each round adds points, so MaxPath caps the loop
		f.places, f.steps = f.places[:0], f.steps[:0]
		for i, line := range lines {
			misfits, err := f.propose(line)
			if err != nil {
				return err
			}
			again := unfit[i]
			if unfit[i] = misfits > mostMisfits && 2*misfits > len(line); unfit[i] && again {
				return ErrNoise
			}
			ends[i] = len(f.places)
		}
		if len(f.places) == 0 {
			return nil
		}
		f.fillBatches(ends)
		f.fresh = slices.Grow(f.fresh[:0], len(f.places))[:len(f.places)]
		if err := f.contourPoints(f.fresh, f.places...); err != nil {
			return err
		}
		start := 0
		for i, end := range ends {
			lines[i], start = lines[i].with(f.fresh[start:end], f.steps[start:end]), end
		}
	}
}

// fillBatches leaves the places of the last steps to the next round, if they would make a batch that is less than half full.
// ends holds the number of places up to the end of each line.
func (f *Finder) fillBatches(ends []int) {
	batch := max(f.Batch, 1)
	kept := len(f.places) / batch * batch
	if kept == 0 || kept == len(f.places) || 2*(len(f.places)-kept) > batch {
		return
	}
	for kept > 0 && f.steps[kept-1] == f.steps[kept] && !slices.Contains(ends, kept) {
		kept--
	}
	if kept > 0 {
		f.places = f.places[:kept]
		for i := range ends {
			ends[i] = min(ends[i], kept)
		}
	}
}

// with inserts points, each into the step of a given number. Those rise.
func (p path) with(fresh []point, steps []int) path {
	end := len(p)
	if end+len(fresh) > cap(p) {
		// Tuned: most lines then grow once or twice.
		const spare = 16
		p = slices.Grow(p, len(fresh)+spare)
	}
	p = p[:end+len(fresh)]
	for j, k := range slices.Backward(steps) {
		copy(p[k+j+1:], p[k:end])
		p[k+j], end = fresh[j], k
	}
	return p
}

// propose tests the new steps of a line, and appends the places at which to cut those that fail. It returns the
// number of those that fail only by their misfit.
func (f *Finder) propose(p path) (misfits int, err error) {
	for k := 1; k < len(p); k++ {
		if p[k].verdict != accepted {
			p.setRise(k)
		}
	}
	before := len(f.places)
	for k := 1; k < len(p); k++ {
		a, b := &p[k-1], &p[k]
		if b.verdict == accepted {
			continue
		}
		turn, bend, misfit := p.measures(k)
		// needed is the dominance that the step must show.
		var needed, dominance float64
		switch {
		case b.verdict == partOfAccepted:
			turn = 0
		case turn > longestTurn:
			needed = turn
		case math.Abs(imag(b.rise)) > math.Pi:
			needed = corroboration
		}
		smooth := bend <= sharpestBend && misfit <= largestMisfit
		if smooth && needed > 0 {
			dominance = p.dominance(k)
		}
		if smooth && needed <= dominance {
			b.verdict = accepted
			continue
		}
		if b.verdict = untested; turn <= longestTurn && bend <= sharpestBend && !smooth {
			misfits++
		}
		least := p.length(k) * min(a.rate, b.rate)
		parts, uneven := f.partsFor(turn, least, bend, dominance)
		if least > hopelessTurn || len(p)+len(f.places)-before+parts > MaxPath {
			return 0, ErrBudget
		}
		for j := 1; j < parts; j++ {
			// The multiples of the golden ratio never repeat.
			turns := math.Phi * float64(k+j)
			z := a.z + num.Scale((float64(j)+uneven*(turns-math.Floor(turns)-0.5))/float64(parts), b.z-a.z)
			if z == a.z || z == b.z {
				return 0, ErrNoise
			}
			f.places, f.steps = append(f.places, z), append(f.steps, k)
		}
	}
	first, last := &p[0], &p[len(p)-1]
	turn := num.Size(last.z-first.z) * max(first.rate, last.rate)
	if len(f.places)-before > mostOnShortLine && 0 < turn && turn < leastTurn {
		return 0, ErrNoise
	}
	return misfits, nil
}

// partsFor returns the number of parts for a rejected step, and their unevenness. least is its turn at the lesser rate.
func (f *Finder) partsFor(turn, least, bend, dominance float64) (parts int, uneven float64) {
	// Tuned: beside a zero the steps shrink geometrically, and each round costs a batch.
	wanted := 2.0
	if f.Batch > 1 && bend > 2*sharpestBend {
		wanted = 3
	}
	switch {
	case !(turn > longestTurn):
	case turn > 2*least:
		// The rate varies too much for even steps.
		wanted = max(wanted, math.Ceil(least/longTurn))
	case turn > 4*shortTurn:
		wanted, uneven = max(wanted, math.Ceil(turn/longTurn)), unevenness
	case turn > 2*shortTurn && dominance > 1:
		// Each half is 32 times as smooth.
		uneven = unevenness
	default:
		wanted = max(wanted, math.Ceil(turn/shortTurn))
	}
	return int(min(wanted, mostParts)), uneven
}

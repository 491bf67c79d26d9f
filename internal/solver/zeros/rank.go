package zeros

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// Ranking orders the zeros by a real key.
type Ranking struct {
	// Span returns the least and the greatest key in a rectangle.
	Span func(Rect) (lo, hi float64)
	// Cover returns a rectangle that holds every zero with a key up to reach.
	Cover func(reach float64) (Rect, error)
	// Blocks, if not nil, reports whether an error of Cover is one that a shorter reach may avoid.
	Blocks func(error) bool
	// Start is the least key that a zero may have, and Reach the first reach to try.
	Start, Reach float64
	// Discs says that each cover is the square round a disc whose radius is the reach. If not, a cover holds no zero
	// beyond its reach.
	Discs bool
	// Grow returns a reach that is about a factor further from the start of the order.
	Grow func(reach, factor float64) float64
	// Aim, if not nil, returns a reach that is expected to hold so many zeros, or NaN. It is told how many the last cover
	// held, which is 0 before the first.
	Aim func(wanted int, reach float64, counted int) float64
}

// ByDistance ranks by the distance to a centre.
func ByDistance(centre complex128, reach float64) Ranking {
	return Ranking{
		Span: func(r Rect) (lo, hi float64) {
			d := r.Nearest(centre) - centre
			return math.Hypot(real(d), imag(d)), r.Farthest(centre)
		},
		Cover: func(reach float64) (Rect, error) { return Square(centre, reach), nil },
		Reach: reach, Discs: true,
		Grow: func(reach, factor float64) float64 { return reach * factor },
	}
}

const (
	// maxCovers caps the covers tried. Derived: at mostGrowth that many cross over eighty decades.
	maxCovers = 150
	// discSurplus is the ratio of the zeros in a square to those needed in its disc at which locating starts. Derived: if
	// λₙ ~ n² on a diagonal, a square holds 2^¼ times as many as the disc inside it.
	discSurplus = 1.2
	// trendCount is the count from which two covers show how it grows, and trendShare is the share of that
	// power which is relied on, so that the next cover is seldom just too short. Both are tuned.
	trendCount, trendShare = 16, 0.96
	// leastGrowth and mostGrowth bound the factor on the reach of a cover with too few zeros, and
	// finalGrowth pads a reach that is known to suffice. Tuned; none is a simple fraction, so that
	// edges do not land on regularly spaced zeros.
	leastGrowth, mostGrowth, finalGrowth = 1.2113, 4.1719, 1.0137
	// tie is the relative difference of keys within which both zeros are returned, for the caller to
	// order by their errors. Tuned: it is well above the error of a double zero, about √ε.
	tie = 1e-6
	// keyErrors is the number of its errors by which a zero's key may be off. Tuned: two zeros tie
	// within the sum of their errors.
	keyErrors = 2
	// A box with at least fewestFollowed zeros, and at most unwantedRatio times as many as are wanted,
	// is resolved whole. Tuned: extrapolating to all of them is then cheaper than cutting out some.
	fewestFollowed, unwantedRatio = 8, 2
	// mostSeeds bounds the seeds. Tuned: they are compared in pairs, at a quadratic cost.
	mostSeeds = 64
)

// detours are the factors on the reach that are tried in turn when a cover's edge is lost in noise.
// Tuned: the first ones step past a single zero, and the later ones past a noisy area.
var detours = [...]float64{1.0713, 1.1931, 1.4537, 2.1113, 4.3171, 9.7319}

// A reach that is lost in noise or blocked is approached by bisection, in so many steps. Both are tuned:
// noise sets in gradually, whereas a zero may lie within a billionth of the way to a branch point.
const stepsToNoise, stepsToBlock = 5, 30

// retreatShare is where a bisection cuts. Tuned: it is about a half, and no simple fraction.
const retreatShare = 0.5113

// BlockedError says that no cover that holds enough zeros avoids an error of Ranking.Cover.
type BlockedError struct {
	// Counted is the number of zeros in the largest cover that did, and Reach is its reach.
	Counted int
	Reach   float64
	Err     error
}

func (e *BlockedError) Error() string { return e.Err.Error() }
func (e *BlockedError) Unwrap() error { return e.Err }

// Ranked returns zeros that include those of ranks from to to - 1, and the number of zeros that
// were not located because they rank before all of those.
//
// The reach grows until its cover holds enough. Once a cover fails, the reach is bisected between that
// one and the last that was counted. If that does not get past noise, detours try to step over it.
func (f *Finder) Ranked(by Ranking, from, to int) (zeros []Zero, skipped int, err error) {
	// enough is the count that a cover must hold. The cover of floor held too few, and that of ceiling failed.
	reach, enough, floor, ceiling := by.Reach, float64(to), by.Start, math.Inf(1)
	if by.Discs {
		enough *= discSurplus
	}
	// Only the last of the covers is needed, and a small one for seeds.
	needsSeeds := func() bool { return f.seeds == nil && unwantedRatio*from <= to && enough > mostTogether }
	// aim returns the reach that the ranking expects to serve next, or NaN.
	aim := func(counted int) float64 {
		switch {
		case by.Aim == nil:
			return math.NaN()
		case needsSeeds() && counted < fewestFollowed:
			return by.Aim(fewestFollowed+1, reach, counted)
		}
		return by.Aim(to, reach, counted)
	}
	if aimed := aim(0); aimed > reach {
		reach = aimed
	}
	var ahead scout
	var failure error
	var counted, steps, detour int
	for range maxCovers {
		if reach >= ceiling {
			noisy := errors.Is(failure, ErrNoise)
			switch steps++; {
			case noisy && steps <= stepsToNoise || !noisy && steps <= stepsToBlock:
				reach, enough = floor+retreatShare*(ceiling-floor), float64(to)
			case !noisy:
				return nil, 0, &BlockedError{counted, floor, failure}
			case detour == len(detours):
				return nil, 0, failure
			default:
				reach, detour = by.Grow(ceiling, detours[detour]), detour+1
			}
		}
		cover, err := by.Cover(reach)
		var (
			whole *box
			ends  corners
		)
		if err == nil {
			err = f.cornersOf(cover, &ends)
		}
		seeded := !needsSeeds()
		if err == nil && by.Discs && failure == nil && enough > float64(to) {
			aim := float64(to)
			if !seeded && counted < fewestFollowed {
				aim = fewestFollowed
			}
			if factor := ahead.growth(reach, ends.roughCount(), aim); factor > 1 {
				reach = by.Grow(reach, factor)
				continue
			}
		}
		if err == nil {
			whole, err = f.join(&ends)
		}
		if errors.Is(err, ErrNoise) || err != nil && by.Blocks != nil && by.Blocks(err) {
			if reach < ceiling {
				ceiling, failure = reach, err
			}
			if counted >= to && enough > float64(to) {
				reach, enough = floor, float64(to) // do without the surplus
			} else if ahead.skipped > floor {
				reach, ahead.skipped = ahead.skipped, 0
			}
			continue
		}
		if err != nil {
			return nil, 0, err
		}
		if reach >= ceiling { // a detour has passed the noise
			ceiling, steps, detour = math.Inf(1), 0, 0
		}
		power := countPower(float64(counted), float64(whole.count), (reach-by.Start)/(floor-by.Start))
		if floor, counted = reach, whole.count; float64(whole.count) < enough && (whole.count < to || ahead.reach != reach || ahead.inDisc < float64(to)) {
			if !seeded && whole.count >= fewestFollowed && whole.count <= mostSeeds {
				if f.seeds, err = f.resolve(nil, whole, Everywhere); err != nil {
					return nil, 0, err
				}
				f.seedBox = whole.Rect
			}
			shortfall := (enough + 1) / float64(whole.count)
			if aimed := aim(counted); counted > 0 && aimed > reach {
				reach = aimed
			} else {
				reach = by.Grow(reach, min(max(math.Pow(shortfall, 1/power), leastGrowth), mostGrowth))
			}
			continue
		}
		zeros, skipped, needed, err := f.locateRanks(whole, by, from, to, reach)
		if err != nil || needed <= reach {
			return zeros, skipped, err
		}
		reach, enough = by.Grow(max(needed, reach), finalGrowth), float64(to)
	}
	return nil, 0, ErrBudget
}

// countPower returns the power of the reach by which the count grows, given two counts and the ratio of
// their reaches. That is ½ for a string, and is taken to be no less. It is 1 for an oscillator.
func countPower(before, now float64, ratio float64) float64 {
	const ofString = 0.5
	if before < trendCount || !(ratio > 1) {
		return ofString
	}
	return max(trendShare*math.Log(now/before)/math.Log(ratio), ofString)
}

// scout passes over discs that seem to hold too few zeros, without counting them.
type scout struct {
	// reach is that of the last disc, with the rough counts of itself and of the circle round its square.
	reach, inDisc, count float64
	// skipped is the last reach that was passed over.
	skipped float64
}

// roughMargin is the ratio of the rough count that is aimed at to the zeros wanted. Derived: for a string, four points are off
// by up to 5%. Half of it is enough to stop.
const roughMargin = 0.08

// growth returns the factor by which a reach must grow to hold so many zeros, or 1 if it may do.
func (s *scout) growth(reach, count, wanted float64) float64 {
	// If there are enough, and have been no more for a while, there may be no others at all.
	power, stalled := countPower(s.count, count, reach/s.reach), count > wanted && count < s.count+0.5
	s.reach, s.count, s.inDisc = reach, count, count*math.Exp2(-power/2)
	if stalled || !(s.inDisc < (1+roughMargin/2)*wanted) {
		return 1
	}
	s.skipped = reach
	return min(math.Pow(((1+roughMargin)*wanted+0.5)/s.inDisc, 1/power), mostGrowth)
}

// candidate is a box or a zero, with the keys that its zeros may have.
type candidate struct {
	keys  [2]float64
	count int
	box   *box
	zero  Zero
}

// The indices of the two bounds in candidate.keys.
const least, greatest = 0, 1

// locateRanks locates the zeros of a box that may have ranks from to to - 1, cutting only the boxes whose
// keys overlap theirs. It returns the reach that they need, and no zeros if that is beyond reach.
func (f *Finder) locateRanks(whole *box, by Ranking, from, to int, reach float64) (zeros []Zero, skipped int, needed float64, err error) {
	ofBox := func(b *box) candidate {
		lo, hi := by.Span(b.Rect)
		return candidate{keys: [2]float64{lo, hi}, count: b.count, box: b}
	}
	ofZero := func(z Zero) candidate {
		lo, hi := by.Span(Square(z.Value, keyErrors*z.Error))
		return candidate{keys: [2]float64{lo, hi}, count: z.Multiplicity, zero: z}
	}
	// Every round but the last refines a box, so the budget of samples caps the loop.
	for candidates, refined := []candidate{ofBox(whole)}, true; refined; {
		first := keyOfRank(candidates, from, least)
		needed = keyOfRank(candidates, to-1, greatest)
		first, needed = first-tie*math.Abs(first), needed+tie*math.Abs(needed)
		zeros, skipped, refined = zeros[:0], 0, false
		next := make([]candidate, 0, 2*len(candidates))
		for _, c := range candidates {
			switch {
			case c.keys[greatest] < first:
				skipped += c.count
				next = append(next, candidate{keys: c.keys, count: c.count}) // only its count is still needed
			case c.keys[least] > needed: // it ranks after all that are wanted
			case c.box == nil:
				zeros, next = append(zeros, c.zero), append(next, c)
			case c.count >= fewestFollowed && c.count <= unwantedRatio*(to-from):
				refined = true
				all, err := f.resolve(nil, c.box, Everywhere)
				if err != nil {
					return nil, 0, 0, err
				}
				for _, zero := range all {
					next = append(next, ofZero(zero))
				}
			default:
				refined = true
				zero, parts, err := f.refine(c.box)
				if err != nil {
					return nil, 0, 0, err
				}
				for _, part := range parts {
					next = append(next, ofBox(part))
				}
				if zero != nil {
					next = append(next, ofZero(*zero))
				}
			}
		}
		if candidates = next; keyOfRank(candidates, to-1, least) > reach {
			return nil, 0, needed, nil
		}
	}
	return zeros, skipped, needed, nil
}

// keyOfRank returns the key of a rank if every zero had the least key of its candidate, or the greatest.
func keyOfRank(candidates []candidate, rank, bound int) float64 {
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.keys[bound], b.keys[bound]) })
	for i := range candidates {
		if rank -= candidates[i].count; rank < 0 {
			return candidates[i].keys[bound]
		}
	}
	return math.Inf(1)
}

package quantity

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/quantity/integrand"
	"spps/internal/quantity/quadrature"
)

// Values at points. At a jump they are those from the right, and at the right end those from the left.

// block is a run of up to integrand.Lanes points on one segment, which have the same anchor.
type block struct {
	on           quadrature.Segment
	first, count int
}

// blocksOf cuts rising points of the interval into blocks, given a way to list break points.
func (c *computation) blocksOf(points []float64, breaksWithin func(lo, hi float64) ([]float64, error)) ([]block, error) {
	// The search reaches past the points, to see a break point at or near one. Derived: twice as far as an anchor acts.
	const margin = 2e-3
	first, last, width := points[0], points[len(points)-1], c.modes.Shown[1]-c.modes.Shown[0]
	lo := max(first-margin*max(math.Abs(first), width), c.lo)
	hi := min(last+margin*max(math.Abs(last), width), c.hi)
	ends, err := breaksWithin(lo, hi)
	if err != nil {
		return nil, err
	}
	ends = append(ends, hi)
	var blocks []block
	for j, x := range points {
		for len(ends) > 1 && ends[0] <= x {
			lo, ends = ends[0], ends[1:]
		}
		on := quadrature.Segment{Lo: lo, Hi: ends[0]}
		if n := len(blocks) - 1; n >= 0 && blocks[n].on == on && blocks[n].count < integrand.Lanes && !isEnd(on, x) && !isEnd(on, points[j-1]) &&
			integrand.AnchorOf(on, x) == integrand.AnchorOf(on, points[j-1]) {
			blocks[n].count++
		} else {
			blocks = append(blocks, block{on, j, 1})
		}
	}
	return blocks, nil
}

func isEnd(on quadrature.Segment, x float64) bool { return x == on.Lo || x == on.Hi }

// unknownIfMagnified keeps a w that has underflowed, unless G would bring its error above the rounding of 1.
func unknownIfMagnified(w complex128, factor scaled) complex128 {
	if math.Ldexp(underflowBelow, factor.exp) > num.Eps {
		return noValue
	}
	return w
}

// emitValue receives the value of a formula for a row at a point.
type emitValue func(formula, row, point int, value complex128)

// at evaluates the formulas for some rows at distinct rising points, or at one infinite end. Where a formula has no
// value at an end or a break point, it is given its limit.
func (f *formulas) at(rows []int, points []float64, emit emitValue) error {
	for batch := range slices.Chunk(rows, batchRows) {
		type key struct{ formula, row int }
		wanted, sides := map[int]map[key]bool{}, map[int]quadrature.Segment{}
		var err error
		if math.IsInf(points[0], 0) {
			wanted[0] = nil
		} else {
			err = f.direct(batch, points, func(on quadrature.Segment, formula, row, point int, value complex128) {
				if emit(formula, row, point, finiteOrNone(value)); !num.Finite(value) && isEnd(on, points[point]) {
					if wanted[point] == nil {
						wanted[point], sides[point] = map[key]bool{}, on
					}
					wanted[point][key{formula, row}] = true
				}
			})
		}
		for point, keys := range wanted {
			if err == nil {
				err = f.limitsAt(batch, points[point], sides[point], func(formula, row int, value complex128) {
					if keys == nil || keys[key{formula, row}] {
						emit(formula, row, point, value)
					}
				})
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// direct evaluates the formulas at finite points, and says which segment each was taken on.
func (f *formulas) direct(rows []int, points []float64, emit func(on quadrature.Segment, formula, row, point int, value complex128)) error {
	defer func() { f.Strict = false }()
	blocks, err := f.blocksOf(points, f.Breaks)
	if err != nil {
		return err
	}
	var from, to int
	for _, b := range blocks {
		if b.first+b.count > to {
			from, to = b.first, min(b.first+f.pointsPerLoad(len(rows)), len(points))
			err = f.load(rows, points[from:to])
		}
		if err == nil {
			err = errors.Join(f.ctx.Err(), f.Place(b.on, points[b.first:][:b.count]))
		}
		if err != nil {
			return err
		}
		f.Strict = isEnd(b.on, points[b.first])
		for k, row := range rows {
			f.run(k, b.first-from, b.count, unknownIfMagnified)
			for formula := range f.Count() {
				for lane := range b.count {
					emit(b.on, formula, row, b.first+lane, f.valueOf(formula, lane))
				}
			}
		}
	}
	return nil
}

// limitLevels is the number of points on the way to a limit. Tuned: they span 24 decades towards a finite
// point, and 12 towards infinity.
const limitLevels = 40

// limitsAt finds the limits of the formulas at an end of a segment, or at infinity.
func (f *formulas) limitsAt(rows []int, x float64, on quadrature.Segment, emit func(formula, row int, value complex128)) error {
	shown := f.modes.Shown
	var way []float64
	if math.IsInf(x, 0) {
		for k := range limitLevels {
			way = append(way, shown[0]/2+shown[1]/2+math.Copysign(math.Ldexp(shown[1]-shown[0], k), x))
		}
	} else {
		inwards := math.Copysign(1, on.Lo/2+on.Hi/2-x)
		step := math.Ldexp(1, math.Ilogb(min(on.Hi-on.Lo, shown[1]-shown[0]))-1)
		nearest := 2 * num.MergeUlps * num.Eps * math.Abs(x)
		if side := slices.Index([]float64{f.lo, f.hi}, x); side >= 0 {
			nearest = max(nearest, f.modes.Nearest[side])
		}
		for ; len(way) < limitLevels && step > nearest; step /= 4 {
			way = append(way, x+inwards*step)
		}
	}
	// The modes may not reach the end of the way; then half of it must do.
	for {
		sequences := map[[2]int][]complex128{}
		var err error
		if len(way) > 0 {
			err = f.direct(rows, slices.Sorted(slices.Values(way)), func(_ quadrature.Segment, formula, row, _ int, value complex128) {
				sequences[[2]int{formula, row}] = append(sequences[[2]int{formula, row}], value)
			})
		}
		if errors.Is(err, quadrature.ErrOutOfReach) {
			way = way[:len(way)/2]
			continue
		}
		for formula := range f.Count() {
			for _, row := range rows {
				sequence := sequences[[2]int{formula, row}]
				if len(way) > 1 && way[1] < way[0] {
					slices.Reverse(sequence)
				}
				emit(formula, row, limitOf(sequence))
			}
		}
		return err
	}
}

// limitOf returns the limit of values at geometric distances, or NaN if they do not settle. It takes the part of
// the sequence that gives the most digits, since terms that cancel turn the rest into noise.
func limitOf(sequence []complex128) complex128 {
	// All are tuned. The steps must fall by the factor fall, as for a power of 0.08, over a window of values.
	const fall, window, mostDoubt, rounding = 0.9, 5, 1e-9, 64 * num.Eps
	best, least := noValue, math.Inf(1)
	for end := window; end <= len(sequence); end++ {
		last, size, settles := sequence[end-window:end], 0.0, true
		for k, value := range last {
			if size = max(size, cmplx.Abs(value)); k >= 2 {
				settles = settles && cmplx.Abs(value-last[k-1]) <= fall*cmplx.Abs(last[k-1]-last[k-2])+rounding*size
			}
		}
		limit, doubt := num.Limit(sequence[:end])
		if doubt += rounding * size; settles && doubt <= least && doubt <= mostDoubt*size {
			if best, least = limit, doubt; cmplx.Abs(limit) <= 4*doubt {
				best = 0
			}
		}
	}
	return best
}

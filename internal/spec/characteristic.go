package spec

import (
	"cmp"
	"math"

	"spps/internal/solver"
	"spps/internal/spec/jsontree"
)

const (
	// defaultTerms sums Φ of a uniform string to rounding error out to its second eigenvalue.
	defaultTerms = 20
	// defaultGridPoints cuts a side into 100 steps: round coordinates, and enough for a plot.
	defaultGridPoints = 101
)

// Series asks for the first Taylor coefficients of the characteristic function about a centre.
type Series struct {
	Center complex128
	Terms  int
}

// Grid asks for the characteristic function at every Re[j] + i·Im[k].
type Grid struct {
	Re, Im []float64
}

// series is nil if absent.
func (d *decoder) series(v value) *Series {
	if v == nil {
		return nil
	}
	members, _ := d.object(v, `an object such as {"center": 0, "terms": 20}`, "center", "terms")
	series := &Series{Terms: d.whole(members.get("terms"), defaultTerms, 1, solver.MaxTerms)}
	if members.has("center") {
		series.Center, _ = d.finite(members.get("center"))
	}
	return series
}

// grid is nil if absent or at fault.
func (d *decoder) grid(v value) *Grid {
	if v == nil {
		return nil
	}
	before := d.found
	members, ok := d.object(v, `an object such as {"re": [0, 100], "im": [-10, 10], "points": [101, 21]}`, "re", "im", "points")
	if !ok {
		return nil
	}
	re, im := d.boxSide(v, members, "re"), d.boxSide(v, members, "im")
	nx, ny := d.gridPoints(members.get("points"), re, im)
	if d.found > before {
		return nil
	}
	if limit := d.limits.Solver.Samples; nx > limit/ny {
		d.refuse(LimitExceeded, cmp.Or(members.get("points"), v), "", "%d × %d points pass the limit of %d; ask for fewer", nx, ny, limit)
		return nil
	}
	return &Grid{Re: evenPoints(re, nx), Im: evenPoints(im, ny)}
}

// gridPoints reads [nx, ny], or one number for both sides, of which a side of no length takes only 1.
func (d *decoder) gridPoints(v value, re, im [2]float64) (nx, ny int) {
	// Even points include both ends, so a side has at least two unless its ends are equal.
	count := func(v value, least int) int { return d.whole(v, defaultGridPoints, least, d.limits.Solver.Samples) }
	leastX, leastY := distinctEnds(re), distinctEnds(im)
	if v != nil && v.Kind == jsontree.List {
		if first, second, ok := d.pair(v, "[nx, ny], or one number for both"); ok {
			return count(first, leastX), count(second, leastY)
		}
		return 1, 1
	}
	n := count(v, max(leastX, leastY))
	nx, ny = n, n
	if leastX == 1 {
		nx = 1
	}
	if leastY == 1 {
		ny = 1
	}
	return nx, ny
}

func distinctEnds(side [2]float64) int {
	if side[0] == side[1] {
		return 1
	}
	return 2
}

// evenPoints returns n even points from one end of a side to the other. Each is a weighted mean of
// the ends, so that round ends give round points and a symmetric side has an exact 0. The ends are
// scaled by a power of two, so that no product overflows.
func evenPoints(side [2]float64, n int) []float64 {
	_, exponent := math.Frexp(max(math.Abs(side[0]), math.Abs(side[1])))
	lo, hi := math.Ldexp(side[0], -exponent), math.Ldexp(side[1], -exponent)
	points := make([]float64, n)
	for k := 1; k < n-1; k++ {
		// The conversions forbid a fused multiply-add, which would round only one of the products.
		mean := (float64(lo*float64(n-1-k)) + float64(hi*float64(k))) / float64(n-1)
		points[k] = math.Ldexp(min(max(mean, lo), hi), exponent)
	}
	points[0], points[n-1] = side[0], side[1]
	return points
}

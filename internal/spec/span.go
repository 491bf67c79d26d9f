package spec

import "math"

// span is a stretch of the real line.
type span struct{ lo, hi float64 }

// wholeLine stands in for an interval that is at fault, so that no point is blamed for missing it.
var wholeLine = span{math.Inf(-1), math.Inf(1)}

// span reads [lo, hi] with lo ≤ hi, each end by the function given.
func (d *decoder) span(v value, wanted string, end func(value) (float64, bool)) (span, bool) {
	first, second, ok := d.pair(v, wanted)
	if !ok {
		return wholeLine, false
	}
	lo, loOK := end(first)
	hi, hiOK := end(second)
	if !loOK || !hiOK {
		return wholeLine, false
	}
	if lo > hi {
		d.fail(v, "the ends %v and %v are in falling order; put the lower one first", lo, hi)
		return wholeLine, false
	}
	return span{lo, hi}, true
}

// interval reads the field of that name from the request root.
func (d *decoder) interval(root, v value) span {
	if v == nil {
		d.missing(root, "interval", `[0, "pi"]`)
		return wholeLine
	}
	interval, ok := d.span(v, `two ends, such as [0, "pi"]`, d.extendedReal)
	if ok && interval.lo == interval.hi {
		d.fail(v, "both ends are %v; give [a, b] with a < b", interval.lo)
		return wholeLine
	}
	if finiteEnds := !math.IsInf(interval.lo, 0) && !math.IsInf(interval.hi, 0); finiteEnds && math.IsInf(interval.hi-interval.lo, 0) {
		d.fail(v, "the length from %v to %v is too large for double precision; change the units of x", interval.lo, interval.hi)
		return wholeLine
	}
	return interval
}

// innerPoint reads a point strictly inside the interval.
func (d *decoder) innerPoint(v value, interval span) (float64, bool) {
	x, ok := d.finiteReal(v)
	if ok && (x <= interval.lo || x >= interval.hi) {
		d.fail(v, "%v is not inside the interval; give a point strictly between %v and %v", x, interval.lo, interval.hi)
		return x, false
	}
	return x, ok
}

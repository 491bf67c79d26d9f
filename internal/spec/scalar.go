package spec

import (
	"math"
	"math/cmplx"
	"strconv"

	"spps/internal/formula"
	"spps/internal/spec/jsontree"
)

const aScalar = `a number, a formula such as "pi/2", or {"re": 1, "im": 2}`

// scalar reads a number that may be complex or infinite, but is never NaN.
func (d *decoder) scalar(v value) (complex128, bool) {
	switch v.Kind {
	case jsontree.Number:
		x, err := strconv.ParseFloat(v.Text, 64)
		if err != nil {
			d.fail(v, "this number is too large for double precision; change the units")
		}
		return complex(x, 0), err == nil
	case jsontree.String:
		return compile(d, v, formula.Scalar)
	}
	return d.complexParts(v)
}

// complexParts reads {"re": a, "im": b}. A missing part is 0.
func (d *decoder) complexParts(v value) (complex128, bool) {
	before := d.found
	members, ok := d.object(v, aScalar, "re", "im")
	if !ok || d.found > before {
		return 0, false
	}
	if len(members) == 0 {
		d.fail(v, "this object is empty; give %s", aScalar)
		return 0, false
	}
	var parts [2]float64
	for k, name := range []string{"re", "im"} {
		if members.has(name) {
			var good bool
			parts[k], good = d.finiteReal(members.get(name))
			ok = ok && good
		}
	}
	return complex(parts[0], parts[1]), ok
}

// finite reads a scalar that may be complex.
func (d *decoder) finite(v value) (complex128, bool) {
	z, ok := d.scalar(v)
	if ok && cmplx.IsInf(z) {
		d.blameInfinite(v)
		d.fail(v, "this is infinite; give a finite number")
		return 0, false
	}
	return z, ok
}

// extendedReal reads a real scalar that may be infinite.
func (d *decoder) extendedReal(v value) (float64, bool) {
	z, ok := d.scalar(v)
	return d.realPart(v, z, ok)
}

func (d *decoder) finiteReal(v value) (float64, bool) {
	z, ok := d.finite(v)
	return d.realPart(v, z, ok)
}

func (d *decoder) realPart(v value, z complex128, ok bool) (float64, bool) {
	if ok && imag(z) != 0 {
		d.fail(v, "this is the complex number %v; give a real one", z)
		return 0, false
	}
	return real(z), ok
}

// whole reads a whole number from least to limit; an absent one is fallback.
func (d *decoder) whole(v value, fallback, least, limit int) int {
	if v == nil {
		return fallback
	}
	x, ok := d.finiteReal(v)
	if !ok {
		return fallback
	}
	switch {
	case x > float64(limit):
		d.refuse(LimitExceeded, v, "", "%s is past the limit of %d; ask for less", strconv.FormatFloat(x, 'g', 15, 64), limit)
	case x < float64(least) || x != math.Trunc(x):
		d.fail(v, "this is %v; give a whole number from %d to %d", x, least, limit)
	default:
		return int(x)
	}
	return fallback
}

package spec

import (
	"math"
	"strconv"

	"spps/internal/formula"
	"spps/internal/spec/jsontree"
)

const aCoefficient = `a number, a formula in x, {"breaks": [...], "pieces": [...]}, or a table {"x": [...], "y": [...]} or {"csv": "..."}`

// parser compiles the text of a coefficient.
type parser = func(string, *formula.Scope) (*formula.Formula, error)

// The defaults of p, q and r. A formula is immutable, so all requests share them.
var zero, one = formula.Constant(0), formula.Constant(1)

// equationCoefficient reads p, q or r; an absent one is fallback.
func (d *decoder) equationCoefficient(v value, fallback *formula.Formula, interval span) *formula.Formula {
	if v == nil {
		return fallback
	}
	f := d.coefficient(v, "/"+v.Key, interval, formula.Parse).MergedOn(d.ctx, interval.lo, interval.hi)
	return f.RealOn(d.ctx, interval.lo, interval.hi, d.limits.Terms)
}

// coefficient reads a function of x whose break points lie inside interval. It is nil if at fault.
// place is the pointer of v, which a table keeps as its name.
func (d *decoder) coefficient(v value, place string, interval span, parse parser) *formula.Formula {
	isObject := v.Kind == jsontree.Object
	switch {
	case v.Kind == jsontree.String:
		if f, ok := compile(d, v, parse); ok && d.keep(v, f.Size()) {
			return f
		}
	case v.Kind == jsontree.Number, isObject && hasKey(v, "re", "im"):
		if z, ok := d.finite(v); ok {
			return formula.Constant(z)
		}
	case isObject && hasKey(v, tableFields...):
		return d.table(v, place)
	default:
		return d.piecewise(v, place, interval, parse)
	}
	return nil
}

func (d *decoder) piecewise(v value, place string, interval span, parse parser) *formula.Formula {
	members, ok := d.object(v, aCoefficient, "breaks", "pieces")
	if !ok {
		return nil
	}
	var breaks []float64
	breaksOK := members.has("breaks")
	if breaksOK {
		breaks, breaksOK = d.breaks(members.get("breaks"), interval)
	} else {
		d.missing(v, "breaks", "[c1, c2, ...]")
	}
	list := members.get("pieces")
	if list == nil {
		d.missing(v, "pieces", "[f0, f1, ...]")
		return nil
	}
	if !d.list(list, d.limits.Solver.Breaks+1, "a list of coefficients, one more than there are breaks") {
		return nil
	}
	if breaksOK && len(list.Items) != len(breaks)+1 {
		d.fail(list, "give one more piece than there are breaks: %d, not %d", len(breaks)+1, len(list.Items))
		ok = false
	}
	pieces := make([]*formula.Formula, len(list.Items))
	for k := range pieces {
		piece, name := &list.Items[k], ""
		if piece.Kind == jsontree.Object {
			name = place + "/" + list.Key + "/" + strconv.Itoa(k)
		}
		pieces[k] = d.coefficient(piece, name, interval, parse)
		ok = ok && pieces[k] != nil
	}
	if !ok || !breaksOK {
		return nil
	}
	return formula.Piecewise(breaks, pieces)
}

func (d *decoder) breaks(v value, interval span) ([]float64, bool) {
	if !d.list(v, d.limits.Solver.Breaks, "a list of inner points in rising order") {
		return nil, false
	}
	breaks := make([]float64, len(v.Items))
	allOK, previous := true, math.Inf(-1)
	for k := range breaks {
		x, ok := d.innerPoint(&v.Items[k], interval)
		if ok && x <= previous {
			d.fail(&v.Items[k], "%v does not lie above the break before it, %v; list each once, in rising order", x, previous)
			ok = false
		}
		if ok {
			previous = x
		}
		breaks[k], allOK = x, allOK && ok
	}
	return breaks, allOK
}

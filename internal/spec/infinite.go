package spec

import (
	"fmt"
	"math/cmplx"

	"spps/internal/fault"
	"spps/internal/spec/jsontree"
)

// A parameter may be infinite, as an end of the interval or in 1/beta. It is at fault only once a
// field that uses it turns out to have no finite value, or to be 0 where it must not, and this file
// traces that field back to it.

// noteInfinite records the parameter v if its value z is infinite. If it has that from another
// parameter, the other is the one to blame.
func (d *decoder) noteInfinite(v value, z complex128) {
	if cmplx.IsInf(z) {
		d.infinite[v.Key] = v
		d.inheritInfinite(v)
	}
}

// inheritInfinite records the definition v if it uses an infinite parameter.
func (d *decoder) inheritInfinite(v value) {
	if parameter := d.infiniteIn(v); parameter != nil {
		d.infinite[v.Key] = parameter
	}
}

// infiniteIn returns the first infinite parameter that the formulas within v use, or nil.
func (d *decoder) infiniteIn(v value) value {
	if v == nil || len(d.infinite) == 0 || isTextTable(v) {
		return nil
	}
	if v.Kind == jsontree.String {
		for _, name := range d.scope.Mentioned(v.Text) {
			if parameter := d.infinite[name]; parameter != nil {
				return parameter
			}
		}
	}
	for k := range v.Items {
		if parameter := d.infiniteIn(&v.Items[k]); parameter != nil {
			return parameter
		}
	}
	return nil
}

// blameInfinite records a fault of the infinite parameter that v uses, if there is one. The caller
// has found that v has no finite value, and records that next.
func (d *decoder) blameInfinite(v value) {
	if parameter := d.infiniteIn(v); parameter != nil {
		d.fail(parameter, "%s", d.suspect(parameter, d.document.Pointer(v)).blame(fault.NotFinite).Detail)
	}
}

// suspect is an infinite parameter, with a field that uses it.
type suspect struct{ pointer, name, user string }

func (d *decoder) suspect(parameter value, user string) suspect {
	return suspect{d.document.Pointer(parameter), parameter.Key, user}
}

// blame returns the fault of the parameter, given the value that its user takes.
func (s suspect) blame(taken fault.BadValue) Fault {
	return Fault{s.pointer, fmt.Sprintf("the parameter %q is infinite, and %s, which uses it, %s; give the parameter a finite value", s.name, s.user, taken)}
}

// suspects returns the infinite parameter of each coefficient that uses one.
func (d *decoder) suspects(fields fields) (suspects map[string]suspect) {
	for _, name := range [...]string{"p", "q", "r"} {
		if parameter := d.infiniteIn(fields.get(name)); parameter != nil {
			if suspects == nil {
				suspects = map[string]suspect{}
			}
			suspects[name] = d.suspect(parameter, fields.get(name).Key)
		}
	}
	return suspects
}

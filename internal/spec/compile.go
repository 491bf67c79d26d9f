package spec

import (
	"errors"
	"slices"
	"strings"

	"spps/internal/formula"
	"spps/internal/spec/jsontree"
)

// compile reads the formula v with parse, and records its fault if it has one.
//
// A short formula can stand for a long one by using functions, so each is first charged to a budget
// for the whole request. That keeps the cost of decoding linear in the body.
func compile[T any](d *decoder, v value, parse func(string, *formula.Scope) (T, error)) (result T, ok bool) {
	if d.ctx.Err() != nil || d.full() || d.written > d.limits.Text || d.terms > d.limits.Terms || d.usesBroken(v.Text) {
		return result, false
	}
	if d.written += d.writtenOut(v); d.written > d.limits.Text {
		d.refuse(LimitExceeded, v, "",
			"with their functions written out, the formulas up to here pass the limit of %d bytes; use fewer or shorter ones", d.limits.Text)
		return result, false
	}
	result, err := parse(v.Text, &d.scope)
	if fault, ok := errors.AsType[*formula.Error](err); ok && fault.PastLimit {
		d.refuse(LimitExceeded, v, "", "%v", err)
	} else if err != nil {
		if ok && fault.NotFinite {
			d.blameInfinite(v)
		}
		d.fail(v, "%v", err)
	}
	return result, err == nil
}

// keep charges the size of the formula of v to the budget of operations, and reports whether it fits. The bytes
// of its text do not bound its memory: one complex function takes dozens of real operations.
func (d *decoder) keep(v value, size int) bool {
	if d.terms += size; d.terms > d.limits.Terms {
		d.refuse(LimitExceeded, v, "",
			"written out in real operations, the formulas up to here pass the limit of %d terms; use fewer or shorter ones", d.limits.Terms)
	}
	return d.terms <= d.limits.Terms
}

// usesBroken reports whether a formula names a definition at fault, and so cannot be judged.
func (d *decoder) usesBroken(text string) bool {
	return len(d.broken) > 0 && slices.ContainsFunc(d.scope.Mentioned(text), func(name string) bool { return d.broken[name] })
}

// writtenOut returns the length of the longest formula in v, with the functions that it uses written
// out. It stops counting once past the limit, so that it cannot overflow.
func (d *decoder) writtenOut(v value) int {
	if isTextTable(v) {
		return 0
	}
	length := len(v.Text)
	for k := range v.Items {
		length = max(length, d.writtenOut(&v.Items[k]))
	}
	if v.Kind == jsontree.String && len(d.lengths) > 0 {
		for word := range strings.FieldsFuncSeq(v.Text, separatesNames) {
			length = min(length+d.lengths[d.scope.Declared(word)], d.limits.Text+1)
		}
	}
	return length
}

func separatesNames(r rune) bool { return !formula.ContinuesName(r) }

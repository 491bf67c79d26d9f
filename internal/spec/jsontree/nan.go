package jsontree

import (
	"slices"
	"strings"
)

// Python writes a missing value as a bare NaN. That is read as null in the columns of a table, which are
// the lists x and y of an object that has both, and is an error anywhere else.

const nanRemedy = "NaN is not a value that a problem can hold outside a table; give a number"

func isKey(key, name string) bool { return strings.EqualFold(strings.TrimSpace(key), name) }

// takeNaN steps over a NaN at the cursor, in a list with this key, if that may be a column.
func (p *parser) takeNaN(key string) bool {
	rest := p.source[p.at:]
	if !strings.HasPrefix(rest, "NaN") && !strings.HasPrefix(rest, "nan") || !isKey(key, "x") && !isKey(key, "y") {
		return false
	}
	p.at += len("NaN")
	return true
}

// checkNaN is called at the end of a list or an object that has a NaN at an offset, or none at 0. A list
// leaves the matter to the object around it.
func (p *parser) checkNaN(v *Value, offset int) *Error {
	has := func(name string) bool {
		return slices.ContainsFunc(v.Items, func(member Value) bool { return isKey(member.Key, name) })
	}
	if v.Kind == List {
		p.nan = offset
	} else if offset > 0 && (!has("x") || !has("y")) {
		return errorAt(p.source, offset, Syntax, nanRemedy)
	}
	return nil
}

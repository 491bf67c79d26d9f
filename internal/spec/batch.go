package spec

import (
	"context"
	"maps"
	"slices"
	"strings"

	"spps/internal/spec/jsontree"
)

// Batch is a list of problems, or one problem and a sweep over its parameters. Only its frame has
// been checked: Item decodes each problem, so that a fault in one leaves the others alone. It is
// safe for concurrent use.
type Batch struct {
	// Total is the number of items, at least 1.
	Total int
	// Sweep is empty for a list. The items are the product of its values, the last name varying fastest.
	Sweep []Swept
	// Eigenfunctions reports whether any problem of p, q and r asks for them.
	Eigenfunctions bool

	document *jsontree.Document
	sources  *sources
	limits   Limits
	// A list has problems; a sweep has problem and sweep.
	problems, problem, sweep value
}

// Parameter is a named value of one item.
type Parameter struct {
	Name  string
	Value complex128
}

const aBatch = `{"problems": [...]}, or {"problem": {...}, "sweep": {"beta": [1, 2, 3]}}`

var batchFields = []string{"problems", "problem", "sweep"}

func isBatch(root value) bool { return hasKey(root, batchFields...) && !hasKey(root, "interval") }

func (d *decoder) batch(root value) *Batch {
	if hasKey(root, "interval") {
		d.fail(root, "this is a problem, not a batch; send it to POST /eigenvalues, or give %s", aBatch)
		return nil
	}
	members, ok := d.object(root, aBatch, batchFields...)
	if !ok {
		return nil
	}
	b := &Batch{document: d.document, sources: d.sources, limits: d.limits, problems: members.get("problems"), problem: members.get("problem"), sweep: members.get("sweep")}
	switch {
	case b.problems != nil:
		for _, name := range []string{"problem", "sweep"} {
			if members.has(name) {
				d.fail(members.get(name), `%q cannot be given together with "problems"; give %s`, name, aBatch)
			}
		}
		d.problemList(b)
	case b.problem == nil && b.sweep == nil:
		d.refuse(InvalidRequest, root, "/problems", "there is no problem; give %s", aBatch)
	case b.problem == nil:
		d.missing(root, "problem", `{"interval": [0, "pi"], "q": "beta*x"}`)
	case b.sweep == nil:
		d.missing(root, "sweep", `{"beta": {"from": 0, "to": 10, "points": 51}}`)
	case d.is(b.problem, jsontree.Object, `an object such as {"interval": [0, "pi"], "q": "beta*x"}`):
		b.Sweep, b.Total = d.sweep(b.sweep, b.problem)
		d.checkColumnsBeside(b.Sweep, b.problem)
		b.Eigenfunctions = wantsEigenfunctions(*b.problem)
	}
	return b
}

func (d *decoder) problemList(b *Batch) {
	if !d.list(b.problems, d.limits.Items, "a list of problems") {
		return
	}
	if b.Total = len(b.problems.Items); b.Total == 0 {
		d.fail(b.problems, "this list is empty; give at least one problem")
	}
	b.Eigenfunctions = slices.ContainsFunc(b.problems.Items, wantsEigenfunctions)
}

func wantsEigenfunctions(problem jsontree.Value) bool {
	v := memberOf(&problem, "eigenfunctions")
	return v != nil && memberOf(&problem, "equation") == nil && !strings.EqualFold(strings.TrimSpace(v.Text), "false")
}

// memberOf returns the field of an object in any letter case, or nil if it is absent or null.
func memberOf(object value, name string) value {
	if object == nil {
		return nil
	}
	for k := range object.Items {
		if member := &object.Items[k]; plainWord(member.Key) == name && member.Kind != jsontree.Null {
			return member
		}
	}
	return nil
}

// Item decodes problem k, with pointers into the whole batch. Its error is an *Error or that of ctx.
// The parameters are those of Swept or, in a list, the problem's own in the order of their names.
func (b *Batch) Item(ctx context.Context, k int) (*Request, []Parameter, error) {
	d := newDecoder(ctx, b.document, b.sources, b.limits)
	parameters := b.Swept(k)
	var problem value
	if b.problems != nil {
		problem, d.sources = &b.problems.Items[k], &sources{files: b.sources.files} // no other item has its tables
	} else {
		problem = b.withParameters(parameters)
	}
	request, err := d.checked(d.request(problem, Eigenvalues))
	if b.problems != nil {
		for _, name := range slices.Sorted(maps.Keys(d.scope.Parameters)) {
			parameters = append(parameters, Parameter{name, d.scope.Parameters[name]})
		}
	}
	if err == nil {
		request.base = b.document.Pointer(problem)
	}
	return request, parameters, err
}

package spec

import (
	"slices"
	"strings"

	"spps/internal/formula"
	"spps/internal/spec/jsontree"
)

// define fills the scope with the request's parameters and then its functions. Those of a typed equation
// may hold the eigenvalue and deltas.
func (d *decoder) define(parameters, functions value, typed bool) {
	if parameters == nil && functions == nil {
		return
	}
	d.broken, d.lengths = map[string]bool{}, map[string]int{}
	d.infinite = map[string]value{}
	d.scope.Parameters = map[string]complex128{}
	d.scope.Functions = map[string]*formula.Formula{}

	d.defineAll(parameters, `an object such as {"beta": 20}`, func(v value) bool {
		z, ok := d.scalar(v)
		if ok {
			d.scope.Parameters[v.Key] = z
			d.noteInfinite(v, z)
		}
		return ok
	})
	parse := formula.Parse
	if typed {
		parse = formula.ParseFunction
	}
	d.defineAll(functions, `an object such as {"N2": "exp(-x)"}`, func(v value) bool {
		if _, taken := d.scope.Parameters[v.Key]; taken {
			d.fail(v, "%q is also a parameter; rename one of them", v.Key)
			return false
		}
		if formula.IsBuiltin(v.Key) {
			d.fail(v, "%q is a built-in function; choose another name", v.Key)
			return false
		}
		// A function's argument need not be x, so its break points may lie anywhere.
		f := d.coefficient(v, "/"+functions.Key+"/"+v.Key, wholeLine, parse)
		if f != nil {
			d.scope.Functions[v.Key], d.lengths[v.Key] = f, d.writtenOut(v)
			d.inheritInfinite(v)
		}
		return f != nil
	})
}

// defineAll calls define on each member of the object v, after the members that its formulas use.
func (d *decoder) defineAll(v value, wanted string, define func(value) bool) {
	if !d.definitions(v, wanted, "define") {
		for _, member := range members(v) {
			d.broken[member.Key] = true
		}
		return
	}
	walk := dependencyWalk{decoder: d, define: define, pending: map[string]value{}, open: map[string]bool{}}
	for _, member := range members(v) {
		if err := d.scope.CheckName(member.Key); err != nil {
			d.fail(member, "%v", err)
			continue
		}
		walk.pending[member.Key] = member
		d.scope.Declare(member.Key)
	}
	for _, member := range v.Items {
		walk.visit(member.Key)
	}
}

// dependencyWalk is a depth-first search over definitions. It enters each once, so it goes no deeper
// than Limits.Definitions.
type dependencyWalk struct {
	*decoder
	define func(value) bool
	// pending holds the definitions not yet made.
	pending map[string]value
	// path lists the definitions under way, outermost first; open is the same as a set.
	path []string
	open map[string]bool
}

func (w *dependencyWalk) visit(name string) {
	definition := w.pending[name]
	if definition == nil || w.broken[name] {
		return
	}
	if w.open[name] {
		w.broken[name] = true
		cycle := strings.Join(w.path[slices.Index(w.path, name):], " → ")
		w.fail(definition, "this is defined by itself (%s → %s); give one of these a value of its own", cycle, name)
		return
	}
	w.open[name], w.path = true, append(w.path, name)
	w.visitUsedBy(definition)
	w.open[name], w.path = false, w.path[:len(w.path)-1]

	delete(w.pending, name)
	if !w.broken[name] && !w.define(definition) {
		w.broken[name] = true
	}
}

func (w *dependencyWalk) visitUsedBy(v value) {
	if isTextTable(v) {
		return
	}
	if v.Kind == jsontree.String {
		for _, name := range w.scope.Mentioned(v.Text) {
			w.visit(name)
		}
	}
	for k := range v.Items {
		w.visitUsedBy(&v.Items[k])
	}
}

package spec

import (
	"slices"
	"strings"

	"spps/internal/formula"
	"spps/internal/spec/jsontree"
)

// nameRoles reads the names of the variable and of the eigenvalue.
func (d *decoder) nameRoles(variable, eigenvalue value) {
	if eigenvalue != nil {
		d.scope.Eigenvalue = d.name(eigenvalue, `a name such as "omega"`)
	}
	if variable != nil {
		d.scope.Variable = d.name(variable, `a name such as "r"`)
	}
	if variable == nil && eigenvalue == nil {
		return
	}
	if x, lambda := d.scope.Roles(); formula.CheckName(x, lambda) != nil {
		if variable == nil {
			variable = eigenvalue
		}
		d.fail(variable, `the variable and the eigenvalue are both called %q; give "variable" and "eigenvalue" different names`, x)
	}
}

// name reads one, and returns its canonical spelling, or "" if it is at fault.
func (d *decoder) name(v value, wanted string, taken ...string) string {
	if !d.is(v, jsontree.String, wanted) {
		return ""
	}
	if err := formula.CheckName(v.Text, taken...); err != nil {
		d.fail(v, "%v", err)
		return ""
	}
	return formula.Canonical(v.Text)
}

// defines reports whether the request gives a name a value.
func (d *decoder) defines(name string) bool {
	name = d.scope.Declared(name)
	_, isParameter := d.scope.Parameters[name]
	return isParameter || d.scope.Functions[name] != nil
}

// markBroken keeps the formulas that use a name from being judged.
func (d *decoder) markBroken(name string) {
	if d.broken == nil {
		d.broken = map[string]bool{}
	}
	d.scope.Declare(name)
	d.broken[name] = true
}

// unknowns reads those of the equations in texts, or infers them if v is nil. It is nil if they are at fault.
// compiled holds the equations, unless they have to be read again.
func (d *decoder) unknowns(v, equation value, texts []value) (names []string, compiled []formula.Relation) {
	if len(texts) == 0 {
		if equation.Kind == jsontree.List && len(equation.Items) == 0 {
			d.fail(equation, `the list is empty; give an equation such as "u'' + lambda*u = 0"`)
		}
		return nil, nil
	}
	before := d.found
	if v != nil {
		variable, eigenvalue := d.scope.Roles()
		for _, item := range d.texts(v, d.limits.Equations, `a list of names such as ["u", "v"]`) {
			name := d.name(item, "a name", variable, eigenvalue)
			if name != "" && (slices.Contains(names, name) || d.defines(name)) {
				d.fail(item, "%q is already an unknown, a parameter or a function; give each its own name", name)
			}
			names = append(names, name)
		}
		if d.found == before && len(names) != len(texts) {
			d.fail(v, "the unknowns must be as many as the equations: give %d, not %d", len(texts), len(names))
		}
	}
	if d.found == before {
		if all, compiled := d.inferAtOnce(texts, names); compiled != nil || d.found > before {
			return all, compiled
		}
	}
	candidates, ok := d.candidates(texts)
	switch {
	case !ok || d.found > before:
		return nil, nil
	case !slices.ContainsFunc(candidates, func(c formula.Candidate) bool { return c.Enclosed }) && (v == nil || len(candidates) > 0):
		d.fail(equation, "no unknown is differentiated here. If you typed primes, the single quotes of a shell may have swallowed them: send the body by -d @- <<'EOF', or write a second derivative as u_xx, d^2u/dx^2 or diff(u, x, 2). An unknown must not be defined under \"parameters\" or \"functions\"")
		return nil, nil
	case v != nil:
		return names, nil
	}
	return d.inferUnknowns(equation, candidates, len(texts)), nil
}

// inferAtOnce returns the unknowns and the equations from one reading, or nil if that does not settle them.
func (d *decoder) inferAtOnce(texts []value, given []string) (names []string, compiled []formula.Relation) {
	inference, written, size := formula.Inference{Unknowns: slices.Clip(given)}, d.written, d.terms
	compiled = make([]formula.Relation, 0, len(texts))
	for _, text := range texts {
		sure := false
		relation, ok := compile(d, text, func(src string, scope *formula.Scope) (r formula.Relation, _ error) {
			r, sure = formula.Infer(src, scope, &inference)
			return r, nil
		})
		if size += relation.Size; !ok && d.written > d.limits.Text {
			return nil, nil
		} else if !sure || size > d.limits.Terms {
			break
		}
		compiled = append(compiled, relation)
	}
	if len(compiled) < len(texts) || !inference.Settled(len(texts)) {
		d.written = written
		return nil, nil
	}
	return inference.Unknowns, compiled
}

// candidates returns the names that the equations leave undefined, in order of first use.
func (d *decoder) candidates(texts []value) (all []formula.Candidate, ok bool) {
	for _, text := range texts {
		found, ok := compile(d, text, formula.Candidates)
		if !ok {
			return nil, false
		}
		for _, c := range found {
			if k := slices.IndexFunc(all, func(other formula.Candidate) bool { return other.Name == c.Name }); k < 0 {
				all = append(all, c)
			} else {
				all[k].Differentiated, all[k].Enclosed = all[k].Differentiated || c.Differentiated, all[k].Enclosed || c.Enclosed
			}
		}
	}
	return all, true
}

// inferUnknowns picks the count likeliest candidates. The parser then finds fault with any other where it stands.
func (d *decoder) inferUnknowns(equation value, candidates []formula.Candidate, count int) (names []string) {
	variable, eigenvalue := d.scope.Roles()
	picked := map[string]bool{}
	for round, likely := range [...]func(formula.Candidate) bool{
		func(c formula.Candidate) bool { return c.Differentiated },
		func(c formula.Candidate) bool { return c.Enclosed && !c.Builtin },
		func(c formula.Candidate) bool { return c.Enclosed },
		func(c formula.Candidate) bool { return !c.Builtin },
	} {
		// The unknown of a product comes last, as in (k*u)'.
		for _, c := range slices.Backward(candidates) {
			if likely(c) && (round == 0 || len(picked) < count) {
				picked[c.Name] = true
			}
		}
	}
	for _, c := range candidates {
		if picked[c.Name] {
			names = append(names, c.Name)
		}
	}
	switch {
	case len(names) > count:
		// In xy' the factor and the unknown have run together.
		for _, name := range names {
			for _, unknown := range names {
				if factor, ok := strings.CutSuffix(name, unknown); ok && (factor == variable || factor == eigenvalue || d.defines(factor)) {
					d.fail(equation, "%q is read as one name; for a product write %s*%s", name, factor, unknown)
					return nil
				}
			}
		}
		if slices.Contains(names, "delta") {
			d.fail(equation, `the derivative of a delta has no meaning here; let a delta multiply only the unknown, or define "delta" under "functions"`)
			return nil
		}
		d.fail(equation, `%s are differentiated and not defined, so the unknowns number %d and the equations %d; correct a misspelt name, define the coefficients under "functions", or give a list with one equation for each unknown`, quoted(names[:min(len(names), count+1)]), len(names), count)
	case len(names) < count:
		d.fail(equation, "there are %d equations, but the only unknowns are %s; give one equation for each, and boundary conditions under \"left\" and \"right\"", count, quoted(names))
	default:
		return names
	}
	return nil
}

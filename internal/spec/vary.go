package spec

import (
	"context"
	"slices"
	"strconv"

	"spps/internal/equation"
	"spps/internal/spec/jsontree"
)

// questionFields say what is asked of a problem, and are no part of it.
var questionFields = []string{
	"count", "start", "near", "range", "region", "order", "tolerance", "eigenfunctions", "norm_weight", "columns", "matrices",
}

// Parameter returns the value of a parameter, under the name that defines it.
func (r *Request) Parameter(name string) (value complex128, defined bool) {
	value, defined = r.parameters[name]
	return value, defined
}

// Vary returns the request's problem with another value for one of its parameters, and so for all that
// are defined by it. Its error is an *Error or that of ctx.
func (r *Request) Vary(ctx context.Context, name string, z complex128) (*equation.Problem, error) {
	problem := *r.root
	problem.Items = slices.DeleteFunc(slices.Clone(problem.Items), func(member jsontree.Value) bool {
		return slices.Contains(questionFields, plainWord(member.Key))
	})
	if parameters := memberOf(&problem, "parameters"); parameters != nil {
		parameters.Items = slices.Clone(parameters.Items)
		for k, definition := range parameters.Items {
			if definition.Key == name {
				parameters.Items[k] = redefined(definition, z)
			}
		}
	}
	d := newDecoder(ctx, r.document, r.sources, r.limits)
	varied, err := d.checked(d.request(&problem, Eigenvalues))
	if err != nil {
		return nil, err
	}
	return varied.Equation, nil
}

// redefined returns a member of an object with a number for its value. It keeps its key, and its pointer.
func redefined(member jsontree.Value, z complex128) jsontree.Value {
	number := func(key string, x float64) jsontree.Value {
		node := member
		node.Kind, node.Key, node.Text, node.Items = jsontree.Number, key, strconv.FormatFloat(x, 'g', -1, 64), nil
		return node
	}
	node := number(member.Key, real(z))
	if imag(z) != 0 {
		node.Kind, node.Items = jsontree.Object, []jsontree.Value{number("re", real(z)), number("im", imag(z))}
	}
	return node
}

package syntax

import (
	"slices"
	"strings"
)

// Inference finds the unknowns of some equations while it compiles them, where that is beyond doubt: every name
// without a meaning is an unknown, and stands under a derivative. Any other equations are read twice, first by
// [Candidates] and then by [CompileRelation], which also word their faults.
type Inference struct {
	// Unknowns starts as those that are given, and gains the others in order of first use.
	Unknowns []string

	// enclosed lists the places of those that stand under a derivative.
	enclosed []int
	// called lists the names that have been read as functions or operators.
	called []string
	// constant says that a name such as e or i, which might be meant as an unknown, has been read as a constant.
	constant bool
}

// Compile returns what CompileRelation would with all the unknowns given. It reports false if the equation is at
// fault or in doubt, and the Inference is then void.
func (in *Inference) Compile(src string, scope Scope, limits Limits) (r Relation, ok bool) {
	state := &relation{unknowns: in.Unknowns, inference: in}
	r, err := compileRelation(src, scope, limits, equationMode, state)
	in.Unknowns = state.unknowns
	return r, err == nil
}

// Settled reports whether the unknowns are as many as the equations, and each stands under a derivative.
func (in *Inference) Settled(equations int) bool {
	return len(in.Unknowns) == equations && len(in.enclosed) == equations
}

// inference returns the one under way, or nil.
func (p *parser) inference() *Inference {
	if p.relation == nil {
		return nil
	}
	return p.relation.inference
}

// infer makes an unknown of a name that has just been read, unless it has another meaning here.
func (p *parser) infer(t token) {
	in := p.relation.inference
	switch free, constant := p.isFree(t); {
	case !free:
	case constant:
		in.constant = true
	case slices.Contains(in.called, t.text), p.subscriptOrder(t.text[max(strings.LastIndexByte(t.text, '_'), 0):]) > 0:
		// An earlier call of it would have been the unknown too, and e_x is a derivative if e is an unknown.
		p.doubt(t)
	default:
		p.relation.unknowns = append(p.relation.unknowns, t.text)
	}
}

// noteCall records that a name has been read as a function or an operator.
func (p *parser) noteCall(t token) {
	switch in := p.inference(); {
	case in == nil:
	case slices.Contains(p.relation.unknowns, t.text):
		p.doubt(t) // it has become one within its own arguments
	case !slices.Contains(in.called, t.text):
		in.called = append(in.called, t.text)
	}
}

// noteEnclosed records that a quantity stands directly under a derivative.
func (p *parser) noteEnclosed(q *Quantity) {
	if in := p.inference(); in != nil && q.Kind == Plain && !slices.Contains(in.enclosed, q.Unknown) {
		in.enclosed = append(in.enclosed, q.Unknown)
	}
}

// noteKnownDerivative is for that of an expression without unknowns, which in E' would make E one.
func (p *parser) noteKnownDerivative(at token) {
	if in := p.inference(); in != nil && in.constant {
		p.doubt(at)
	}
}

func (p *parser) doubt(at token) { fail(at.column, "the unknowns are in doubt here") }

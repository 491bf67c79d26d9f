package ends

import (
	"cmp"
	"slices"

	"spps/internal/equation/ends/chart"
	"spps/internal/equation/singular"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
	"spps/internal/formula/symbolic"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// Statement is a system with its open ends, as expressions of one space.
type Statement struct {
	*symbolic.Space
	Problem *system.Problem
	// A holds the matrix row after row, without deltas. Terms holds those of the problem, and Formulas the same as written out.
	A        []expr.Complex
	Terms    []expr.Ref
	Formulas []*formula.Formula
	// Unknowns lists the components that are the user's unknowns. Scalar says that this is one equation of second order.
	Unknowns []int
	Scalar   bool
	// Open marks the singular and infinite ends. Conditions holds those that were given there, each with a factor for every component.
	Open, Outgoing [2]bool
	Conditions     [2][][]expr.Complex
	// Likes holds, for a Scalar, the formula that the first component is to be like at an open end, or nil.
	Likes [2]*formula.Formula
	// Given counts the other conditions.
	Given int
	// Singular gets the cuts and the continua that are known in closed form.
	Singular *singular.Set
}

// New returns the ends of a statement. Its error is a *fault.Refusal, or that of the space's context.
func New(s *Statement) (*Ends, error) {
	e := &Ends{problem: s.Problem, terms: s.Formulas, mostTerms: s.Limits.Terms, given: s.Given, outgoing: s.Outgoing[0] || s.Outgoing[1]}
	var points []float64
	for _, jump := range s.Problem.Jumps {
		points = append(points, jump.X)
	}
	for _, term := range s.Formulas {
		found, err := term.BreaksWithin(s.Context, s.Ends[0], s.Ends[1], false, s.Limits.Breaks, s.Limits.Terms)
		if err != nil {
			return nil, s.Refusal(err)
		}
		points = append(points, found...)
	}
	e.sides[0].lastBreak, e.sides[1].lastBreak = slices.Min(append(points, s.Ends[1])), slices.Max(append(points, s.Ends[0]))
	for k, open := range s.Open {
		if !open {
			continue
		}
		p := &preparation{Statement: s, side: k, chart: chart.Chart{End: s.Ends[k], Outward: float64(2*k - 1)}, inner: e.sides[k].lastBreak}
		if len(points) > 0 && p.chart.Infinite() {
			p.span = slices.Max(points) - slices.Min(points)
		}
		if err := cmp.Or(p.classify(&e.sides[k]), s.CheckSize()); err != nil {
			return nil, fault.At(mesh.Side(k).String(), err)
		}
	}
	return e, nil
}

// preparation is the work on one end.
type preparation struct {
	*Statement
	side  int
	chart chart.Chart
	// inner is the point from which on nothing branches, and span the extent of all break points.
	inner, span float64
	// outer holds A and the terms there.
	outer, terms []expr.Complex
}

// beyondBreaks returns expressions with their branches decided as they are beside the end.
func (p *preparation) beyondBreaks(list []expr.Complex) (decided []expr.Complex, err error) {
	decided = slices.Clone(list)
	for k := 0; k < len(list) && err == nil; k++ {
		decided[k], err = p.OnStretch(list[k], min(p.inner, p.chart.End), max(p.inner, p.chart.End))
	}
	return decided, err
}

// substituted returns a function of x at another argument.
func (p *preparation) substituted(z expr.Complex, argument expr.Ref) expr.Complex {
	return p.Substitute(&expr.Function{Code: p.Extract(z, nil)}, argument)
}

// inChart returns a function of x as one of t.
func (p *preparation) inChart(z expr.Complex) expr.Complex {
	return p.substituted(z, p.chart.Variable(&p.Builder))
}

func (p *preparation) termsVary() bool {
	return slices.ContainsFunc(p.terms, func(z expr.Complex) bool { return p.Varies(z.Re) })
}

func (p *preparation) piece(z expr.Complex) *eval.Piece { return new(eval.Piece(p.Extract(z, nil))) }

func (p *preparation) classify(s *side) (err error) {
	for _, term := range p.Terms {
		p.terms = append(p.terms, expr.Complex{Re: term})
	}
	if p.terms, err = p.beyondBreaks(p.terms); err != nil {
		return err
	}
	if p.outer, err = p.beyondBreaks(p.A); err != nil {
		return err
	}
	switch s.point, err = p.regularPoint(); {
	case err != nil:
	case p.Likes[p.side] != nil && s.point == nil:
		err = refuseLike()
	case p.Likes[p.side] != nil:
		s.circle, err = p.circle()
	case s.point == nil:
		s.tail, err = p.tail()
	}
	return err
}

package reduce

import (
	"slices"

	"spps/internal/coefficient"
	"spps/internal/equation"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/formula/expr"
	"spps/internal/solver"
	"spps/internal/solver/mesh"
)

// likeSide returns an end whose condition is "like", or -1.
func (r reduction) likeSide() int {
	for side, end := range r.Statement.Ends {
		if end.Like != nil {
			return side
		}
	}
	return -1
}

// refuseLike refuses "like", if an end has it, in a problem that cannot take it.
func (r reduction) refuseLike() error {
	if side := r.likeSide(); side >= 0 {
		return fault.Refuse(fault.Unsupported, mesh.Side(side).String(), `"like" is for one equation of second order, with a condition of its own at each end; give "bounded", or move this end inwards`)
	}
	return nil
}

// like restates the condition that u be like f for w = u/G.
func (r reduction) like(f *formula.Formula, u equation.Unknown) solver.Condition {
	terms := r.Space.Limits.Terms
	if u.Factor != nil {
		f = formula.Of(*r.Function(r.Over(r.Substitute(f.Function(), expr.X), r.Substitute(u.Factor.Function(), expr.X))))
	}
	like := &solver.LikeFunction{F: coefficient.Of(f, terms)}
	if u.Rate != nil {
		like.Rate = coefficient.Of(u.Rate, terms)
	}
	return solver.Condition{Kind: solver.Like, Like: like}
}

// wronskian returns u f' - u' f, which is the condition "like" at a regular end.
func (r reduction) wronskian(side int) jet {
	f := r.Substitute(r.Statement.Ends[side].Like.Function(), expr.X)
	terms := jet{{derivative{side, 0, 0}, r.Slope(f, nil)}, {derivative{side, 0, 1}, r.Negative(f)}}
	return slices.DeleteFunc(terms, func(t jetTerm) bool { return t.coefficient == zero })
}

// likes returns the formulas that the first component of a system is to be like at its open ends.
func (f *firstOrderSystem) likes() (likes [2]*formula.Formula, err error) {
	for side, end := range f.Statement.Ends {
		if end.Like == nil || !f.open[side] {
			continue
		}
		u := f.unknowns[0]
		if len(u) != 1 || u[0].of != 0 || f.Has(u[0].by, expr.Spectral) {
			return likes, f.refuseLike()
		}
		likes[side] = formula.Of(*f.Function(f.Over(f.Substitute(end.Like.Function(), expr.X), u[0].by)))
		f.problem.Real = f.problem.Real && likes[side].IsReal()
	}
	return likes, nil
}

package reduce

import (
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

// refuseLike refuses "like" in a problem that has no Sturm–Liouville form.
func (r reduction) refuseLike() error {
	if side := r.likeSide(); side >= 0 {
		return fault.Refuse(fault.Unsupported, mesh.Side(side).String(), `"like" is for one equation of second order that is linear in one power of %s, with a condition of its own at each end and none that is "outgoing"; give "bounded", or move this end inwards`, r.Eigenvalue)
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

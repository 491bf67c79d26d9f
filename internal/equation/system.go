package equation

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"

	"spps/internal/equation/singular"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/solver"
	"spps/internal/solver/system"
	"spps/internal/solver/zeros"
)

// Readout says how the user's unknowns follow from the state y of a System.
type Readout struct {
	// Names holds those of the unknowns, and Orders the highest derivative of each. That of one which was
	// eliminated is 0.
	Names  []string
	Orders []int
	// Sums returns each unknown, and the derivative of each component between the break points, as a sum of components.
	// Several goroutines may call it. Its error is that of ctx.
	Sums func(ctx context.Context) (unknowns, slopes [][]formula.Summand, err error)
}

// UnknownNames returns those of all the unknowns.
func (p *Problem) UnknownNames() []string {
	if p.System != nil && p.Typed {
		return p.Readout.Names
	}
	return []string{p.Unknown.Name}
}

// checkInitialValues refuses to count eigenvalues if the conditions are all at one end and free of λ. Only 0 meets
// them then, and the search would widen without end.
func (p *Problem) checkInitialValues(query solver.Query) error {
	s := p.System
	conditions, _ := s.Conditions.(system.Polynomial)
	counted, invertible := query.Selection == solver.ByIndex || query.Selection == solver.Nearest, p.Typed || len(s.Jumps) == 0
	if !counted || !invertible || s.Open != nil || len(conditions) != 1 || s.Tied > 0 || s.Left%s.Order > 0 {
		return nil
	}
	field := "left"
	if s.Left == 0 {
		field = "right"
	}
	return fault.Refuse(fault.IllPosed, field, "all the conditions are at one end, which leaves no solution but 0, so there are no eigenvalues to count; give at least one at each end")
}

// propose adds to the refusal of a query that meets the singular set where that lies, and a region that is clear.
func (p *Problem) propose(ctx context.Context, err error, query solver.Query) error {
	refusal, refused := errors.AsType[*fault.Refusal](err)
	meeting, met := errors.AsType[*singular.Meeting](err)
	if !refused || !met {
		return err
	}
	k := power(p.Power)
	var box zeros.Rect
	switch area := query.Region; {
	case query.Selection == solver.InRange:
		// The height leaves the proposal room on both sides of the real axis.
		const height = 0.1
		half := height * (query.Range[1] - query.Range[0])
		box = zeros.Rect{Lo: complex(query.Range[0], -half), Hi: complex(query.Range[1], half)}
	case query.Selection == solver.Nearest:
		box, refusal.Field = zeros.Square(query.Near, 2*cmplx.Abs(k.root(meeting.At)-query.Near)), "near"
	case query.Selection == solver.ByIndex:
		box = zeros.Square(0, 2*cmplx.Abs(k.root(meeting.At)))
	case area.Radius > 0:
		box = zeros.Square(area.Center, area.Radius)
	default:
		box = zeros.Rect{Lo: complex(area.Re[0], area.Im[0]), Hi: complex(area.Re[1], area.Im[1])}
	}
	if size := box.Hi - box.Lo; !(real(size) > 0 && imag(size) > 0) || cmplx.IsInf(size) {
		at := k.root(meeting.At)
		if cmplx.IsInf(at) || cmplx.IsNaN(at) {
			at = 0
		}
		box = zeros.Square(at, max(cmplx.Abs(at), 1))
	}
	region, found := singular.Propose(box, func(r zeros.Rect) bool {
		inS, ok := k.image(r)
		return ok && p.System.Singular(ctx, inS) == nil
	})
	if found {
		refusal.Detail += fmt.Sprintf(`, such as {"re": [%.14g, %.14g], "im": [%.14g, %.14g]}`, real(region.Lo), real(region.Hi), imag(region.Lo), imag(region.Hi))
	}
	inS, ok := k.image(box)
	if !ok {
		inS = zeros.Square(meeting.At, 1)
	}
	if extent := meeting.Extent(ctx, inS); extent != "" {
		refusal.Detail += ". Of that set of " + p.PowerName() + ", " + extent
	}
	return err
}

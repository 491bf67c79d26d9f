// Package ends solves the singular and infinite ends of a system, by putting a regular problem in its place.
//
// A regular singular point is closed by Frobenius's series (package frobenius) or as a limit circle (package circle), and any
// other where the solutions that are wanted have parted from the others (package tail). All depend on the λ that are asked for,
// so the regular problem is made anew for each box of a search.
package ends

import (
	"context"
	"errors"
	"math"
	"slices"

	"spps/internal/equation/ends/circle"
	"spps/internal/equation/ends/frobenius"
	"spps/internal/equation/ends/tail"
	"spps/internal/fault"
	"spps/internal/formula"
	"spps/internal/num"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
	"spps/internal/solver/zeros"
)

// Ends is the system.Open of a problem.
type Ends struct {
	problem *system.Problem
	// terms holds the formulas of the problem's own, and mostTerms bounds the operations of each.
	terms     []*formula.Formula
	mostTerms int
	// given counts the conditions of the regular end, if there is one.
	given    int
	sides    [2]side
	outgoing bool
}

// side is a regular end unless it is a point or a tail.
type side struct {
	point *frobenius.Point
	tail  *tail.Tail
	// circle, if not nil, selects the solution at the point.
	circle *circle.Circle
	// lastBreak is the break point nearest to the end, or else the other end.
	lastBreak float64
}

func (s *side) isOpen() bool { return s.point != nil || s.tail != nil }

// HasContinuum reports whether Check may refuse a box.
func (e *Ends) HasContinuum() bool {
	return slices.ContainsFunc(e.sides[:], func(s side) bool { return s.tail != nil && s.tail.NeedsCheck() })
}

// Check returns a *singular.Meeting if a box meets a part of the continuous spectrum that the problem's hazards leave out.
func (e *Ends) Check(ctx context.Context, box zeros.Rect) error {
	for _, s := range e.sides {
		if s.tail == nil {
			continue
		}
		if err := s.tail.Check(ctx, box); err != nil {
			return err
		}
	}
	return nil
}

// Outgoing implements system.Open.
func (e *Ends) Outgoing() bool { return e.outgoing }

// Continuum implements system.Open.
func (e *Ends) Continuum(ctx context.Context, sign, scale float64) (float64, error) {
	edge := math.Inf(1)
	for _, s := range e.sides {
		if s.circle != nil {
			return math.Inf(-1), nil // the closure does not count the eigenvalues that it cuts off
		} else if s.tail == nil {
			continue
		}
		own, err := s.tail.Continuum(ctx, sign, scale)
		if err != nil {
			return 0, err
		}
		edge = min(edge, own)
	}
	return edge, nil
}

// Truncate implements system.Open.
func (e *Ends) Truncate(ctx context.Context, demand system.Demand) (*system.Truncation, error) {
	regular := *e.problem
	conditions := &system.Separated{Given: regular.Conditions, Order: regular.Order}
	regular.Open, regular.Singular, regular.Conditions = nil, nil, conditions
	t := &system.Truncation{Problem: &regular, Axis: [2]float64{regular.Lo, regular.Hi}}
	inner, err := e.innerPoints(ctx, demand)
	if err != nil {
		return nil, err
	}
	// An infinite end goes first, since a finite one takes its room from it.
	order := []int{0, 1}
	if num.Finite(regular.Lo) {
		slices.Reverse(order)
	}
	var rays [2]*tail.Ray
	for _, k := range order {
		if !e.sides[k].isOpen() {
			continue
		}
		if rays[k], err = e.close(ctx, t, k, demand, inner[k]); errors.Is(err, system.ErrTooFar) && k == order[0] && e.hasPartialWall(ctx, 1-k, demand) {
			return nil, fault.At(mesh.Side(1-k).String(), refusePartialWall())
		} else if err != nil {
			return nil, fault.At(mesh.Side(k).String(), err)
		}
		if !num.Finite(inner[1-k]) {
			inner[1-k] = t.Axis[k]
		}
	}
	regular.Lo, regular.Hi = t.Axis[0], t.Axis[1]
	if err := e.count(t, conditions, demand); err != nil {
		return nil, err
	}
	if rays != [2]*tail.Ray{} {
		e.bend(t, rays)
	}
	return t, nil
}

// innerPoints returns for each end the point beyond which it is cut. That is infinite if nothing marks one.
func (e *Ends) innerPoints(ctx context.Context, demand system.Demand) (inner [2]float64, err error) {
	left, right := e.sides[0], e.sides[1]
	inner = [2]float64{left.lastBreak, right.lastBreak}
	switch {
	case !left.isOpen() || !right.isOpen() || inner[0] <= inner[1]:
	case num.Finite(inner[0] - inner[1]):
		inner[0] = inner[0]/2 + inner[1]/2
		inner[1] = inner[0]
	case !math.IsInf(inner[0], 1) || !math.IsInf(inner[1], -1):
	case left.tail == nil || right.tail == nil:
		inner = [2]float64{}
	default:
		lambda := demand.Box.Centre()
		if demand.Purpose != system.ForContours {
			lambda = demand.Points[0]
		}
		inner[0], err = tail.Centre(ctx, left.tail, right.tail, lambda)
		inner[1] = inner[0]
	}
	return inner, err
}

// close sets one end of a truncation, and returns its ray if it has one.
func (e *Ends) close(ctx context.Context, t *system.Truncation, k int, demand system.Demand, inner float64) (*tail.Ray, error) {
	closures := &t.Conditions.(*system.Separated).Closures
	if point := e.sides[k].point; point != nil {
		closure, err := point.Close(ctx, demand, inner)
		if err != nil {
			return nil, err
		}
		if circle := e.sides[k].circle; circle != nil && demand.Purpose != system.ForScale {
			like, err := circle.Close(ctx, demand, closure.X)
			if err == nil {
				t.Axis[k], closures[k], t.Beyond[k].Series = like.X, like, like.Continue
			}
			return nil, err
		}
		t.Axis[k], closures[k], t.Beyond[k] = closure.X, closure, system.Continuation{Series: closure.Continue, Rough: point.HasRemainder()}
		return nil, nil
	}
	cut, err := e.sides[k].tail.Close(ctx, demand, inner)
	if errors.Is(err, system.ErrTooFar) && !e.sides[k].tail.Infinite() && !e.sides[k].tail.Scalar {
		return nil, refusePartialWall()
	} else if err != nil {
		return nil, err
	}
	t.Axis[k], closures[k], t.Beyond[k] = cut.X, cut.Closure, system.Continuation{Wave: cut.Wave, Series: cut.Series, Exponential: cut.Series != nil}
	t.Growth, t.Spread = t.Growth+cut.Growth, max(t.Spread, cut.Spread)
	return cut.Ray, nil
}

// hasPartialWall reports whether an end is a finite one of a system that cannot be closed. The march to the other end starts
// inside that wall, and so fails first.
func (e *Ends) hasPartialWall(ctx context.Context, k int, demand system.Demand) bool {
	t := e.sides[k].tail
	if t == nil || t.Infinite() || t.Scalar {
		return false
	}
	_, err := t.Close(ctx, demand, math.Inf(1))
	return errors.Is(err, system.ErrTooFar)
}

func refusePartialWall() error {
	return fault.Refuse(fault.Unsupported, "", "some solutions part too slowly towards this singular end while others grow too fast to be followed, as when only some channels have a wall; cap the whole potential of those channels, as in min(1/x^12 - 2/x^6, 1e6), and raise the cap to see which digits stay")
}

// unspecified stands for conditions that nobody evaluates.
type unspecified int

func (u unspecified) Rows() int { return int(u) }

func (unspecified) At(_ complex128, values, slopes []complex128, sizes []float64) {
	clear(values)
	clear(slopes)
	clear(sizes)
}

// count checks that the two ends fix as many as the order, and says how many are on the left.
func (e *Ends) count(t *system.Truncation, conditions *system.Separated, demand system.Demand) error {
	fixed := [2]int{e.given, e.given}
	for k, s := range e.sides {
		if s.isOpen() && demand.Purpose == system.ForScale {
			conditions.Closures[k] = unspecified(t.Order - e.given)
			if e.sides[1-k].isOpen() {
				conditions.Closures[k] = unspecified((t.Order + k) / 2)
			}
		}
		if s.isOpen() {
			fixed[k] = conditions.Closures[k].Rows()
		}
	}
	if t.Left = fixed[0]; fixed[0]+fixed[1] != t.Order {
		field := mesh.Left.String()
		if e.sides[0].isOpen() {
			field = mesh.Right.String()
		}
		return fault.Refuse(fault.IllPosed, field, "the order is %d, but the left end gives %d conditions and the right end %d, a singular or infinite end giving one for each solution that it rules out; change the conditions at the regular end or, if these counts depend on the eigenvalue, the region",
			t.Order, fixed[0], fixed[1])
	}
	return nil
}

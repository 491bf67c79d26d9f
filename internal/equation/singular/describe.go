package singular

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"spps/internal/formula/analytic"
	"spps/internal/formula/interval"
	"spps/internal/solver/zeros"
)

// isPoints reports whether the hazard consists of single points, as it does if its terms are constant on each stretch.
func (h *hazard) isPoints() bool { return h.kind == analytic.Zero && h.whole.isStepwise() }

func (s *span) isStepwise() bool {
	if s.halves[0] != nil {
		return s.halves[0].isStepwise() && s.halves[1].isStepwise()
	}
	for _, term := range s.terms {
		if !term.IsBounded() || term.Width() > finest*term.Mag() {
			return false
		}
	}
	return true
}

// describe names, for a refusal, the part of the set at which the search of a hazard ended.
func (s *Set) describe(h *hazard, at complex128, found outcome) string {
	place := s.Name + " = " + number(at)
	switch {
	case found == undecided:
		return "values near " + place + " at which a pole or a branch cut cannot be ruled out"
	case h.kind == analytic.Cut && h.name != "":
		return place + ", on " + h.name
	case h.kind == analytic.Cut:
		return "a branch cut through " + place
	case len(h.nodes) > 1:
		return "the point " + place + ", where a condition is 0/0"
	case h.isPoints():
		return "the point " + place + ", a pole of a coefficient or a zero of the leading one"
	}
	return "a continuum through " + place + ", on which a coefficient has a pole, or the leading one a zero, at some point of the interval"
}

// number writes z with six digits.
func number(z complex128) string {
	const negligible = 1e-9
	switch size := cmplx.Abs(z); {
	case math.Abs(imag(z)) <= negligible*size:
		return fmt.Sprintf("%.6g", real(z))
	case math.Abs(real(z)) <= negligible*size:
		return fmt.Sprintf("%.6gi", imag(z))
	}
	return fmt.Sprintf("%.6g%+.6gi", real(z), imag(z))
}

const (
	// horizon is how many times its distance from 0, or the size of the box, a set is followed. Tuned.
	horizon = 100
	// extentBisections places each bound of a set to 1e-12 of the horizon.
	extentBisections = 40
)

// Extent says between which bounds the part of the set lies that a search of a box has met. It is empty for a point,
// and if the bounds cannot be found.
func (m *Meeting) Extent(ctx context.Context, box zeros.Rect) string {
	if m.hazard == nil || m.hazard.isPoints() {
		return ""
	}
	reach := horizon * max(box.Farthest(0), cmplx.Abs(m.At))
	var bounds [2][2]string
	for part := range bounds {
		for side, sign := range [2]float64{-1, 1} {
			inner, outer := [2]float64{real(m.At), imag(m.At)}[part], sign*reach
			for range extentBisections {
				all, cut := interval.Interval{Lo: -reach, Hi: reach}, 0.5*inner+0.5*outer
				slab := [2]interval.Interval{all, all}
				slab[part] = interval.Between(cut, sign*reach)
				switch _, found := m.hazard.search(ctx, analytic.Box{Re: slab[0], Im: slab[1]}); found {
				case cleared:
					outer = cut
				case met:
					inner = cut
				case undecided:
					return ""
				}
			}
			if bounds[part][side] = fmt.Sprintf("%.6g", snappedToZero(inner, reach/(1<<extentBisections))); outer == sign*reach {
				bounds[part][side] = fmt.Sprintf("beyond %.3g", outer)
			}
		}
	}
	write := func(ends [2]string) string {
		if ends[0] == ends[1] {
			return "is " + ends[0]
		}
		return "runs from " + ends[0] + " to " + ends[1]
	}
	return "its real part " + write(bounds[0]) + ", and its imaginary part " + write(bounds[1])
}

const (
	// steps is the number of parts into which a side of a box is divided for a proposal. Tuned.
	steps = 20
	// clearance is the share of its sides that a proposal keeps from the set, since eigenvalues crowd there. Tuned.
	clearance = 0.02
)

// Propose returns a large part of a box that keeps clear of the set, with short decimals as its bounds. It tries
// the box with one side moved in, and then single tiles. isClear says whether a rectangle is.
func Propose(box zeros.Rect, isClear func(zeros.Rect) bool) (zeros.Rect, bool) {
	size := box.Hi - box.Lo
	// part returns the rectangle between two corners, which are given in steps.
	part := func(left, bottom, right, top int) (zeros.Rect, bool) {
		corner := func(i, j int) complex128 {
			return complex(shortDecimal(real(box.Lo)+real(size)*float64(i)/steps, real(size)), shortDecimal(imag(box.Lo)+imag(size)*float64(j)/steps, imag(size)))
		}
		r := zeros.Rect{Lo: corner(left, bottom), Hi: corner(right, top)}
		margin := (r.Hi - r.Lo) * clearance
		return r, isClear(zeros.Rect{Lo: r.Lo - margin, Hi: r.Hi + margin})
	}
	for k := 1; k < steps; k++ {
		for _, c := range [...][4]int{{0, k, steps, steps}, {0, 0, steps - k, steps}, {k, 0, steps, steps}, {0, 0, steps, steps - k}} {
			if r, ok := part(c[0], c[1], c[2], c[3]); ok {
				return r, true
			}
		}
	}
	for _, width := range [...]int{steps/2 - 1, steps / 4, 1} {
		for top := steps; top >= width; top -= width {
			for right := steps; right >= width; right -= width {
				if r, ok := part(right-width, top-width, right, top); ok {
					return r, true
				}
			}
		}
	}
	return box, false
}

// shortDecimal rounds x to a power of ten below a hundredth of a width.
func shortDecimal(x, width float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(width))-2)
	return math.Round(x/unit)*unit + 0
}

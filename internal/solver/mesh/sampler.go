package mesh

import (
	"math"
	"math/cmplx"
	"unsafe"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// Sampler evaluates the terms of a layout on the Gauss nodes of spans. It serves one goroutine.
type Sampler[T num.Scalar] struct {
	Layout *Layout
	// Factors multiply the terms. A real sampler takes the real part of each product, so that it can
	// stand for an equation times -1, or for the Hermitian part of a complex one.
	Factors []complex128
	// Placement is that of the span that was placed last, with its points given as its Lo and Hi are.
	gauss.Placement
	re, im [gauss.Order]float64
	// sink, unless it is nil, says what error of a term is negligible.
	sink Sink[T]
	// repaired says that plain doubles were in doubt on some even span, and trusting that no errors are looked for.
	repaired, trusting bool
	// smoothTips remembers the outcomes of insideSmoothTip.
	smoothTips map[tip]bool
}

// farFromOrigin is the |x|/width from which the rounding of a node is corrected for. Tuned: from there
// on it disturbs a coefficient that varies on the panel by more than the coefficient's own rounding.
const farFromOrigin = 4

// floorShare is the share of the negligible error that the samples may have. Derived: the last Legendre
// coefficients magnify an error of the samples less than 64 times, so that it never calls for a halving.
const floorShare = 1.0 / 64

// Place sets the points of a span. For a graded one it returns d log|offset|/ds.
func (s *Sampler[T]) Place(at *Span) (rate float64) {
	width := at.Hi - at.Lo
	if !at.Graded {
		s.Even(at.Lo, width)
		return 0
	}
	rate = math.Log1p(width / at.Lo)
	s.Graded(at.Lo, rate)
	return rate
}

// Sample places a span and fills out with the density of each term: the term, or the reciprocal of a
// leading one, times dx/ds.
func (s *Sampler[T]) Sample(at *Span, out []*gauss.Values[T]) {
	s.Place(at)
	for k, density := range out {
		leading := s.Layout.Terms[k].Leading
		switch value, constant := at.Segment.Pieces[k].Constant(); {
		case !constant:
			s.evaluate(at, k, density)
		case leading && cmplx.IsInf(value):
			density.Fill(0)
			continue
		case at.Graded:
			density.Fill(num.From[T](s.Factors[k] * value))
		case leading:
			density.Fill(num.Scale(s.Jacobian[0], num.Inv(num.From[T](s.Factors[k]*value))))
			continue
		default:
			density.Fill(num.Scale(s.Jacobian[0], num.From[T](s.Factors[k]*value)))
			continue
		}
		switch jacobian := (*gauss.Values[T])(unsafe.Pointer(&s.Jacobian)); {
		case !num.IsReal[T]():
			for j, value := range density {
				if leading {
					value = num.Inv(value)
				}
				density[j] = num.Scale(s.Jacobian[j], value)
			}
		case leading:
			density.Div(jacobian, density)
		default:
			density.Mul(jacobian, density)
		}
	}
}

// SamplePart is Sample for a part of a span that this sampler has found resolved. If plain doubles have
// served every even span so far, they serve their parts, and are not checked again.
func (s *Sampler[T]) SamplePart(at *Span, out []*gauss.Values[T]) {
	s.trusting = !s.repaired && !at.Graded
	s.Sample(at, out)
	s.trusting = false
}

// Evaluate fills out with term k at the points of a span, which must have been placed.
func (s *Sampler[T]) Evaluate(at *Span, k int, out *gauss.Values[T]) {
	if value, ok := s.Constant(at.Segment, k); ok {
		out.Fill(value)
	} else {
		s.evaluate(at, k, out)
	}
}

// evaluate is Evaluate for a term that depends on x.
func (s *Sampler[T]) evaluate(at *Span, k int, out *gauss.Values[T]) {
	piece, factor, re, im := at.Segment.Pieces[k], s.Factors[k], s.re[:], s.im[:]
	if num.IsReal[T]() && imag(factor) == 0 {
		im = nil
	}
	var floor float64
	if s.trusting {
		floor = math.Inf(1)
	} else if s.sink != nil {
		floor = floorShare * s.sink.Negligible(k) / (max(s.Jacobian[0], s.Jacobian[gauss.Order-1]) * num.Size(factor))
	}
	if at.Graded {
		piece.EvalNear(at.Anchor, s.Points[:], floor, re, im)
	} else if piece.Eval(s.Points[:], floor, re, im) {
		s.repaired = true
	}
	if im == nil {
		out.Scale(real(factor), (*gauss.Values[T])(unsafe.Pointer(&s.re)))
	} else {
		for j := range out {
			out[j] = num.From[T](factor * complex(s.re[j], s.im[j]))
		}
	}
	if width := at.Hi - at.Lo; !at.Graded && math.Abs(at.Lo) > farFromOrigin*width {
		// Move each value from the rounded node to the true one, to first order.
		var analysis gauss.Analysis[T]
		out.Analyze(&analysis)
		if num.IsReal[T]() {
			out.AddProduct((*gauss.Values[T])(unsafe.Pointer(&s.Misplacement)), &analysis.Slope, out)
			return
		}
		for j, by := range &s.Misplacement {
			out[j] += num.Scale(by, analysis.Slope[j])
		}
	}
}

// Constant returns term k of a segment, if it does not depend on x.
func (s *Sampler[T]) Constant(on *Segment, k int) (T, bool) {
	value, ok := on.Pieces[k].Constant()
	return num.From[T](s.Factors[k] * value), ok
}

// Constants fills values with the terms of a segment, and reports whether none depends on x.
func (s *Sampler[T]) Constants(on *Segment, values []T) (ok bool) {
	for k := range values {
		if values[k], ok = s.Constant(on, k); !ok {
			break
		}
	}
	return ok
}

// sizeNear returns the size of term k, or of the reciprocal of a leading one, at a point that is given
// as the Lo and Hi of a span are.
func (s *Sampler[T]) sizeNear(at *Span, k int, point float64) float64 {
	size := num.Size(ValueNear(at.Segment.Pieces[k], at.Anchor, point))
	if s.Layout.Terms[k].Leading {
		return 1 / size
	}
	return size
}

package endpoint

import (
	"math"

	"spps/internal/num"
)

// atThreshold reports whether a real λ stands for the edge of the tail's continuum itself. The principal
// solution there tells whether a state lies at the edge, or between it and the nearest λ that is searched.
func (t *Tail[T]) atThreshold(lambda T) bool {
	return num.IsReal[T]() && t.continuum != nil && num.Re(lambda) > real(t.continuum.Edge)-t.continuum.Margin/2
}

// thresholdCut returns the cut for the edge itself. Δ tends to a limit there, or grows; the cut lies where
// its distance from the last trusted value, plus the rounding of the edge, matters least.
func (t *Tail[T]) thresholdCut() Cut {
	edge := num.From[T](t.continuum.Edge)
	best, least := Cut{samples: 1, closure: byThreshold}, math.Inf(1)
	from := lastWhere(t.samples[:t.threshold], func(s *sample[T]) bool { return oscillatory(s.discriminant(edge) + t.thresholdSlack(s)) })
	for i, decay := from, 0.0; i < t.threshold; i++ {
		s := &t.samples[i]
		if decay += decayRate(s.discriminant(edge)) * s.ds; decay > 2*EnoughDecay {
			return Cut{samples: i + 1, closure: byDirichlet}
		}
		if effect := t.thresholdDoubt(i); effect < least {
			best.samples, least = i+1, effect
		}
		if least < NegligibleQ {
			break
		}
	}
	return best
}

// thresholdSlack returns the error of Δ at the edge.
func (t *Tail[T]) thresholdSlack(s *sample[T]) T {
	c := t.continuum
	return s.slack() + num.Make[T]((exponentRounding*num.Abs(c.Edge)+c.Uncertainty)*num.Abs(s.scaledR), 0)
}

// thresholdDoubt returns how far Δ at the edge strays, beyond sample i, from its value there. Changes
// within its error do not count, but that error at sample i does.
func (t *Tail[T]) thresholdDoubt(i int) float64 {
	edge, here := num.From[T](t.continuum.Edge), &t.samples[i]
	doubt := num.Re(t.thresholdSlack(here)) - negligibleExponent
	for j := t.threshold - 1; j > i; j -= max(1, (j-i)/4) { // a few samples at every distance
		s := &t.samples[j]
		doubt = max(doubt, num.Abs(s.discriminant(edge)-here.discriminant(edge))-num.Re(t.thresholdSlack(s))+negligibleExponent-exponentRounding*num.Abs(s.normalQ))
	}
	return doubt
}

// thresholdSlope returns the power of the distance that the principal solution follows at the edge.
func (t *Tail[T]) thresholdSlope(samples int) slope[T] {
	square := max(num.Re(t.samples[samples-1].discriminant(num.From[T](t.continuum.Edge))), 0)
	doubt := t.thresholdDoubt(samples-1) + exponentRounding
	return slope[T]{value: num.Make[T](t.growth()/2-math.Sqrt(square), 0), uncertainty: doubt / math.Sqrt(square+doubt)}
}

package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"

	"spps/internal/num"
)

// The constants of a scale, all chosen by eye.
const (
	// margin is the part of the data's range that is added at each end.
	margin = 0.05
	// Values from 10^leastPlain up to 10^mostPlain are written without a common power of ten.
	leastPlain, mostPlain = -2, 5
	// tickDigits is how many digits may tell ticks apart before their common part moves to the label.
	tickDigits = 5
	// finest is the least relative spread that is drawn as one: a few dozen roundings.
	finest = 1e-14
	// Beyond these, steps and margins would leave the range of double precision.
	tiniest, hugest = 1e-290, 1e305
)

// extent is the range of some finite values. It is empty if lo > hi.
type extent struct{ lo, hi float64 }

func noExtent() extent { return extent{math.Inf(1), math.Inf(-1)} }

func (e *extent) add(x float64) {
	if num.Finite(x) {
		e.lo, e.hi = min(e.lo, x), max(e.hi, x)
	}
}

func spansDecade(lo, hi float64) bool { return lo > 0 && hi >= 10*lo }

// scale maps the values of an axis to [0, 1].
type scale struct {
	// lo and hi are decimal logarithms if log is set.
	lo, hi float64
	log    bool
	label  string
	ticks  []plot.Tick
}

func (s *scale) place(x float64) float64 {
	if s.log {
		x = math.Log10(x)
	}
	return (min(max(x, -hugest), hugest) - s.lo) / (s.hi - s.lo)
}

// newScale fits an axis to its data, with at most so many steps between ticks.
func newScale(axis Axis, data extent, steps int) *scale {
	s := &scale{lo: 0, hi: 1, label: axis.Label}
	if data.lo > data.hi {
		return s
	}
	s.lo, s.hi = min(max(data.lo, -hugest), hugest), max(min(data.hi, hugest), -hugest)
	size := max(math.Abs(s.lo), math.Abs(s.hi))
	switch {
	case axis.Log && spansDecade(data.lo, data.hi):
		s.log, s.lo, s.hi = true, math.Log10(data.lo), math.Log10(data.hi)
	case s.hi-s.lo > max(2*axis.Noise, finest*size, tiniest):
	case axis.Whole && size < 1/finest, size <= max(axis.Noise, tiniest):
		s.lo, s.hi = s.lo-1, s.hi+1
	default:
		s.lo, s.hi = s.lo-size/10, s.hi+size/10
	}
	if room := margin * (s.hi - s.lo); !axis.Tight {
		s.lo, s.hi = s.lo-room, s.hi+room
	}
	switch {
	case axis.Names != nil:
		for k, name := range axis.Names {
			s.addTick(float64(k), name)
		}
	case s.log:
		s.logTicks(steps)
	default:
		s.evenTicks(steps, axis.Whole)
	}
	return s
}

// addTick adds a tick, unless it lies outside. One without a label is a minor tick.
func (s *scale) addTick(at float64, label string) {
	const slack = 1e-9
	if place := (at - s.lo) / (s.hi - s.lo); place > -slack && place < 1+slack {
		s.ticks = append(s.ticks, plot.Tick{Value: min(max(place, 0), 1), Label: label})
	}
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least least, and that power.
func roundStep(least float64) (step float64, exponent int) {
	exponent = decade(least)
	for _, factor := range [...]float64{1, 2, 5} {
		if step = factor * math.Pow10(exponent); step >= least {
			return step, exponent
		}
	}
	return math.Pow10(exponent + 1), exponent + 1
}

func decade(x float64) int { return int(math.Floor(math.Log10(x) + 1e-12)) }

// evenTicks keeps the ticks short by moving a common offset and a power of a thousand to the label.
// The library's ticker does neither, and gives ticks of a narrow range the same text.
func (s *scale) evenTicks(steps int, whole bool) {
	least := (s.hi - s.lo) / float64(steps)
	if whole {
		least = max(least, 1)
	}
	step, last := roundStep(least)
	offset, lead := 0.0, decade(max(math.Abs(s.lo), math.Abs(s.hi)))
	if lead-last >= tickDigits {
		unit := math.Pow10(last + 2)
		offset = math.Round(s.lo/unit) * unit
		sign := " − "
		if offset < 0 {
			sign = " + "
		}
		s.label += sign + Number(math.Abs(offset), lead-last)
		lead = decade(max(math.Abs(s.lo-offset), math.Abs(s.hi-offset)))
	}
	power := 0
	if lead < leastPlain || lead >= mostPlain {
		power = 3 * int(math.Floor(float64(lead)/3))
		if offset != 0 {
			s.label = "(" + s.label + ")"
		}
		s.label += " / " + powerOfTen(power)
	}
	first := math.Floor((s.lo - offset) / step)
	for k := range steps + 2 {
		at := (first + float64(k)) * step
		label := "0"
		if at != 0 {
			label = withMinus(strconv.FormatFloat(at/math.Pow10(power), 'f', max(power-last, 0), 64))
		}
		s.addTick(offset+at, label)
	}
}

func (s *scale) logTicks(steps int) {
	round, _ := roundStep(max((s.hi-s.lo)/float64(steps), 1))
	stride := int(round)
	// Under two decades there may be a single power of ten, which would not show the scale.
	short := s.hi-s.lo < 2
	for exponent := int(math.Floor(s.lo)); exponent <= int(math.Ceil(s.hi)); exponent++ {
		if exponent%stride != 0 {
			continue
		}
		for factor := 1; factor < 10 && (factor == 1 || stride == 1); factor++ {
			label := ""
			if short && (factor == 1 || factor == 3) {
				label = Number(float64(factor)*math.Pow10(exponent), tickDigits)
			} else if factor == 1 {
				label = powerOfTen(exponent)
			}
			s.addTick(float64(exponent)+math.Log10(float64(factor)), label)
		}
	}
}

package formula

import (
	"math"
	"sort"
)

// levels is a rising sequence of values whose crossing matters: a list, or else the lattice
// (k + phase) step for whole k up to last. Indices are floats, since a lattice may outrun int.
type levels struct {
	list []float64

	step        wide
	phase, last float64
}

var (
	atZero         = &levels{list: []float64{0}}
	atOne          = &levels{list: []float64{1}}
	atMinusOne     = &levels{list: []float64{-1}}
	atPlusMinusOne = &levels{list: []float64{-1, 1}}
	atIntegers     = &levels{step: wide{hi: 1}, last: math.Inf(1)}
	atGammaPoles   = &levels{step: wide{hi: 1}}
	atSineZeros    = &levels{step: widePi, last: math.Inf(1)}
	atCosineZeros  = &levels{step: widePi, phase: 0.5, last: math.Inf(1)}
)

func (l *levels) at(k float64) wide {
	if l.list != nil {
		return wide{hi: l.list[int(k)]}
	}
	return l.step.mul(wide{hi: k + l.phase})
}

// upTo returns the number of listed levels that are not above v.
func (l *levels) upTo(v float64) int {
	return sort.Search(len(l.list), func(k int) bool { return l.list[k] > v })
}

// within returns the indices of the first and the last level in a; first > last if there is none.
func (l *levels) within(a interval) (first, last float64) {
	switch {
	case a.isEmpty():
		return 1, 0
	case l.list != nil:
		return float64(sort.SearchFloat64s(l.list, a.lo)), float64(l.upTo(a.hi) - 1)
	}
	// The nearest indices are safe from rounding; each then moves in if its level is outside.
	first, last = math.Round(a.lo/l.step.hi-l.phase), math.Round(a.hi/l.step.hi-l.phase)
	if l.at(first).hi < a.lo {
		first++
	}
	if l.at(last).hi > a.hi {
		last--
	}
	return first, min(last, l.last)
}

func (l *levels) meets(a interval) bool {
	first, last := l.within(a)
	return first <= last
}

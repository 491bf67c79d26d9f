package zeros

import (
	"spps/internal/num"
)

// estimate is a point on its way to a zero.
type estimate struct {
	z complex128
	// step is Newton's, and slope·2^exp is Φ', at the last sample. moved is the distance from there to z.
	step, slope complex128
	exp         int
	moved       float64
	// wary says that the zero may be multiple. Φ' is then lost in rounding near it, and counts only if two samples agree.
	wary bool
}

func (e *estimate) moveTo(z complex128) { e.z, e.moved = z, num.Abs(z-e.z) }

const (
	// unitRoundoff is the relative error of storing a zero as a float64. Derived.
	unitRoundoff = num.Eps / 2
	// steadySlope is the relative change of Φ' between two samples up to which Φ counts as linear between them. Tuned.
	steadySlope = 1.0 / 64
	// restShare is the share of the noise that Newton's step may leave undone. Tuned: it is below the usual true error.
	restShare = 1.0 / 64
)

// take records the sample at z, and reports whether Newton's step from there ends at a zero.
//
// It does if the step is within the noise. It also does if it would be so far within it after shrinking once more by
// the ratio to the last move, which bounds the effects of the curvature and of an error in Φ'.
func (e *estimate) take(s *Sample) (zero Zero, found bool) {
	inverse := num.Inv(s.Slope)
	e.step = -s.Value * inverse
	noise, length := s.Noise*num.Abs(inverse)+unitRoundoff*num.Abs(e.z), num.Abs(e.step)
	rest, steady := length/2, num.Abs(num.Ldexp(e.slope*inverse, e.exp-s.Exp)-1) <= steadySlope
	if length <= noise {
		found = steady || !e.wary
	} else if length < e.moved {
		rest = length * (length / e.moved)
		found = steady && rest <= restShare*noise
	}
	e.slope, e.exp = s.Slope, s.Exp
	return Zero{Value: e.z + e.step, Error: noise + rest, Multiplicity: 1}, found
}

// sample evaluates Φ at up to clusterNodes estimates. It reports those that have found their zeros, and returns the others in
// the same storage.
func (f *Finder) sample(estimates []estimate, report func(k int, z Zero)) ([]estimate, error) {
	for k := range estimates {
		f.points[k] = estimates[k].z
	}
	samples, err := f.evaluate(false, f.points[:len(estimates)]...)
	if err != nil {
		return nil, err
	}
	open := estimates[:0]
	for k := range estimates {
		if zero, found := estimates[k].take(&samples[k]); found {
			report(k, zero)
		} else {
			open = append(open, estimates[k])
		}
	}
	return open, nil
}

// newtonSteps caps Newton's method. Tuned: it is enough from any start with quadratic convergence, and
// from any other, cutting the box is the better use of samples.
const newtonSteps = 10

// newton sets found[k] to the zero that Newton's method reaches from guesses[k] without leaving within[k]. It returns the number of
// leading guesses that reach one, and gives up the others.
func (f *Finder) newton(found []Zero, guesses []complex128, within []Rect) (count int, err error) {
	var room [clusterNodes]estimate
	var places [clusterNodes]int
	estimates := room[:len(guesses)]
	for k, z := range guesses {
		estimates[k].z, places[k], found[k] = z, k, Zero{}
	}
	count = len(guesses)
	for step := 0; step < newtonSteps && len(estimates) > 0; step++ {
		before := len(estimates)
		if estimates, err = f.sample(estimates, func(k int, z Zero) { found[places[k]] = z }); err != nil {
			return 0, err
		}
		open := 0
		for _, k := range places[:before] {
			z := found[k].Value
			if found[k].Multiplicity == 0 {
				e := &estimates[open]
				e.moveTo(e.z + e.step)
				z, places[open], open = e.z, k, open+1
			}
			if !(within[k].depth(z) >= 0) {
				count = min(count, k)
			}
		}
		for len(estimates) > 0 && places[len(estimates)-1] >= count {
			estimates = estimates[:len(estimates)-1]
		}
	}
	if len(estimates) > 0 {
		count = places[0]
	}
	return count, nil
}

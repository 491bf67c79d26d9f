package transfer

import (
	"math"

	"spps/internal/num"
)

// productNoise is the relative error in 1/p and r that stands for the roundings of multiplying the
// panels' series together. Tuned.
const productNoise = num.Eps / 4

// Joined returns the summary of adjacent panels taken as one.
func Joined[T num.Scalar](parts []*Summary[T]) (sum Summary[T]) {
	for _, part := range parts {
		sum.P, sum.Q, sum.R = sum.P+part.P, sum.Q+part.Q, sum.R+part.R
		sum.L1Norm, sum.Noise = sum.L1Norm.plus(part.L1Norm), sum.Noise.plus(part.Noise)
	}
	sum.Shift = shiftOf(sum.Q, sum.R)
	sum.Reach, sum.steepness = math.Inf(1), math.Inf(1)
	for _, part := range parts {
		apart := num.Abs(part.Shift - sum.Shift)
		sum.Spread += part.Spread + apart*part.L1Norm.R
		sum.Reach = min(sum.Reach, part.Reach-apart)
	}
	if room := lyapunovLimit - sum.L1Norm.P*sum.Spread; room > 0 {
		sum.Reach = min(sum.Reach, room/(sum.L1Norm.P*sum.L1Norm.R))
	} else {
		sum.Reach = -1
	}
	// Each factor of the product adds a rounding to it.
	sum.Noise = sum.Noise.plus(Triple{P: productNoise * sum.L1Norm.P, R: productNoise * sum.L1Norm.R})
	return sum
}

func (t Triple) plus(other Triple) Triple { return Triple{t.P + other.P, t.Q + other.Q, t.R + other.R} }

// Identity returns the series of no panel at all, with room for that of the joined panels in sum.
func Identity[T num.Scalar](sum *Summary[T], radius float64) Series[T] {
	count := 1
	if sum.L1Norm.R > 0 {
		count = sum.termsWithin(radius)
	}
	return Series[T]{terms: make([][4]T, count), unit: num.Pow2(unitExponent(sum)), Radius: radius}
}

// Append multiplies the series by that of the next panel, whose t is this one's plus offset.
func (s *Series[T]) Append(next *Series[T], offset T) {
	var storage [maxTerms][4]T
	factor := storage[:copy(storage[:], next.terms)]
	if offset = num.Scale(next.unit, offset); offset != 0 {
		for low := range len(factor) - 1 { // Horner's rule, once for each coefficient
			for k := len(factor) - 2; k >= low; k-- {
				a, b := &factor[k], &factor[k+1]
				*a = [4]T{a[0] + offset*b[0], a[1] + offset*b[1], a[2] + offset*b[2], a[3] + offset*b[3]}
			}
		}
	}
	for k, power := 1, next.unit/s.unit; k < len(factor); k, power = k+1, power*(next.unit/s.unit) {
		for i, entry := range factor[k] {
			factor[k][i] = num.Scale(power, entry)
		}
	}
	for k := len(s.terms) - 1; k >= 0; k-- {
		var m0, m1, m2, m3 T
		for j := min(k, len(factor)-1); j >= 0; j-- {
			a, b := &factor[j], &s.terms[k-j]
			m0, m1 = m0+(a[0]*b[0]+a[1]*b[2]), m1+(a[0]*b[1]+a[1]*b[3])
			m2, m3 = m2+(a[2]*b[0]+a[3]*b[2]), m3+(a[2]*b[1]+a[3]*b[3])
		}
		// (I + A)(I + B) - I = AB + A + B.
		if k < len(factor) {
			m0, m1, m2, m3 = m0+factor[k][0], m1+factor[k][1], m2+factor[k][2], m3+factor[k][3]
		}
		b := &s.terms[k]
		*b = [4]T{m0 + b[0], m1 + b[1], m2 + b[2], m3 + b[3]}
	}
}

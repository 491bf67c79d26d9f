package panel

import (
	"math"
	"unsafe"

	"spps/internal/solver/num"
)

// Values is a function on the nodes.
type Values[T num.Scalar] [Order]T

// Sample holds the densities a, b and c of a panel.
type Sample[T num.Scalar] struct{ A, B, C Values[T] }

// Integral returns ∫₀¹ f. It integrates f - f[Order/2], so that a constant comes back exactly.
func (f *Values[T]) Integral() T {
	var sum T
	middle := f[Order/2]
	for j, w := range &Weights {
		sum += num.Scale(w, f[j]-middle)
	}
	return middle + sum
}

// Mass returns ∫₀¹ |f|.
func (f *Values[T]) Mass() float64 {
	var sum float64
	for j, w := range &Weights {
		sum += w * num.Abs(f[j])
	}
	return sum
}

// Peak returns a bound of |f| on the nodes.
func (f *Values[T]) Peak() float64 {
	var peak float64
	for j := range f {
		if size := num.Size(f[j]); size > peak {
			peak = size
		}
	}
	return peak
}

// Analysis is what the interpolating polynomial says about a function.
type Analysis[T num.Scalar] struct {
	// Slope is the derivative in s.
	Slope Values[T]
	// Left and Right are the values at s = 0 and s = 1.
	Left, Right T
	tail        [2]T
}

// Tail returns the size of the last two Legendre coefficients; one of them vanishes by symmetry
// for an even or an odd function.
func (a *Analysis[T]) Tail() float64 { return math.Max(num.Size(a.tail[0]), num.Size(a.tail[1])) }

// Analyze fills out from f.
func (f *Values[T]) Analyze(out *Analysis[T]) {
	if num.IsReal[T]() {
		analyze((*[Order]float64)(unsafe.Pointer(f)), (*[analysisRows]float64)(unsafe.Pointer(out)))
	} else {
		var re, im [Order]float64
		for j := range f {
			re[j], im[j] = real(num.Complex(f[j])), imag(num.Complex(f[j]))
		}
		var ofRe, ofIm [analysisRows]float64
		analyze(&re, &ofRe)
		analyze(&im, &ofIm)
		rows := (*[analysisRows]T)(unsafe.Pointer(out))
		for i := range rows {
			rows[i] = num.Make[T](ofRe[i], ofIm[i])
		}
	}
	out.Left += f[0]
	out.Right += f[0]
}

// Summary holds the integrals of a panel, which decide the forms that serve a given λ.
type Summary[T num.Scalar] struct {
	// P, Q and R are ∫1/p, ∫q and ∫r.
	P, Q, R T
	// Mass holds the same integrals of the moduli, and Noise what they are uncertain by beyond
	// the last few bits.
	Mass, Noise Triple
	// Shift is λ*, chosen so that q - λ* r has mean 0, and Spread is ∫|q - λ* r|.
	Shift  T
	Spread float64
	// Reach is the largest |λ - λ*| that the power series serves; negative if it serves none.
	Reach float64
	// Gain is 0 for a panel. For an interface it is the factor that its matrix was divided by.
	Gain T
	// Varying marks an interface whose determinant depends on λ. All other matrices have determinant 1.
	Varying bool
	// Terms points, for an interface, to the sums of the moduli of the terms of its entries at the last λ.
	Terms *[4]float64
	// steepness is max|r p| (∫|1/p|)², which replaces ∫|r| ∫|1/p| in the sharper tail bound.
	steepness float64
}

// Triple is a size for each of 1/p, q and r.
type Triple struct{ P, Q, R float64 }

const (
	// Write z² = ∫|1/p| ∫|λ r - q|. The series cancels by a factor cosh z, and u may have at most
	// one zero on the panel so that the signs at its ends count them. Lyapunov's inequality
	// promises that for z ≤ 2; Sturm's comparison does while z < π with the peak of |λ r - q| p in
	// place of its mean.
	lyapunovLimit = 4
	sturmLimit    = 6.25
	// spreadLimit bounds ∫|1/p| ∫|q - λ* r|, so that the particular solution f stays within 0.57
	// of 1 and 1/f² is as smooth as the coefficients.
	spreadLimit = 0.5
	// largestShift keeps λ* finite where r all but vanishes.
	largestShift = 1e200
)

// Summarize returns the summary of a sample, with no Noise.
func (s *Sample[T]) Summarize() Summary[T] {
	sum := Summary[T]{
		P: s.A.Integral(), Q: s.C.Integral(), R: s.B.Integral(),
		Mass: Triple{s.A.Mass(), s.C.Mass(), s.B.Mass()},
	}
	sum.chooseShift()
	var peakRest, peakWeight float64
	length := sum.Mass.P
	for j, w := range &Weights {
		rest, p := num.Abs(s.C[j]-sum.Shift*s.B[j]), length/num.Abs(s.A[j])
		sum.Spread += w * rest
		if rest*p > peakRest {
			peakRest = rest * p
		}
		if weight := num.Abs(s.B[j]) * p; weight > peakWeight {
			peakWeight = weight
		}
	}
	sum.steepness = peakWeight * length
	sum.Reach = -1
	if length*sum.Spread <= spreadLimit {
		sum.Reach = (lyapunovLimit - length*sum.Spread) / (length * sum.Mass.R)
		if reach := (sturmLimit - peakRest*length) / sum.steepness; reach > sum.Reach {
			sum.Reach = reach
		}
	}
	return sum
}

// Uniform returns the summary of a panel with constant coefficients and the given integrals.
func Uniform[T num.Scalar](p, q, r T) Summary[T] {
	sum := Summary[T]{P: p, Q: q, R: r, Mass: Triple{num.Abs(p), num.Abs(q), num.Abs(r)}}
	sum.chooseShift()
	if sum.Shift == 0 {
		sum.Spread = sum.Mass.Q
	}
	sum.steepness = sum.Mass.P * sum.Mass.R
	sum.Reach = -1
	if room := sturmLimit - sum.Mass.P*sum.Spread; room > 0 {
		sum.Reach = room / sum.steepness
	}
	return sum
}

func (s *Summary[T]) chooseShift() {
	if shift := s.Q * num.Inv(s.R); num.Size(shift) < largestShift {
		s.Shift = shift
	}
}

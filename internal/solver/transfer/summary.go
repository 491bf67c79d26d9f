package transfer

import (
	"math"
	"unsafe"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// Sample holds the densities a, b and c of a panel.
type Sample[T num.Scalar] struct{ A, B, C gauss.Values[T] }

// Summary holds the integrals of a panel, which decide the forms that serve a given λ.
type Summary[T num.Scalar] struct {
	// P, Q and R are ∫1/p, ∫q and ∫r.
	P, Q, R T
	// L1Norm holds the same integrals of the moduli, and Noise what they are uncertain by beyond
	// the last few bits.
	L1Norm, Noise Triple
	// Shift is λ*, chosen so that q - λ* r has mean 0, and Spread bounds ∫|q - λ* r|.
	Shift  T
	Spread float64
	// Reach is the largest |λ - λ*| that the power series serves; negative if it serves none.
	Reach float64
	// LiouvilleLength is ∫ sqrt|r/p|.
	LiouvilleLength float64
	// Gain is 0 for a panel. For an interface it is the factor that its matrix was divided by.
	Gain T
	// Varying marks an interface whose determinant depends on λ. All other matrices have determinant 1.
	Varying bool
	// ChangesFrame marks an interface that only changes what the state stands for: it scales u by M[0].
	ChangesFrame bool
	// Terms points, for an interface, to the sums of the moduli of the terms of its entries at the last λ.
	Terms *[4]float64
	// steepness is max|r p| (∫|1/p|)², which replaces ∫|r| ∫|1/p| in the sharper tail bound.
	steepness float64
	// peakPotential is the same for q - λ* r in place of r.
	peakPotential float64
}

// Triple is a size for each of 1/p, q and r.
type Triple struct{ P, Q, R float64 }

const (
	// Write z² = ∫|1/p| ∫|λ r - q|. The series cancels by a factor cosh z, and u may have at most
	// one zero on the panel so that the signs at its ends count them. Lyapunov's inequality
	// promises that for z ≤ 2; Sturm's comparison does while z < π with the peak of |λ r - q| p in
	// place of its mean. lyapunovLimit is derived; sturmLimit is 2.5², tuned to stay clear of π².
	lyapunovLimit = 4
	sturmLimit    = 6.25
	// spreadLimit bounds ∫|1/p| ∫|q - λ* r|, so that the particular solution f stays within 0.57
	// of 1 and 1/f² is as smooth as the coefficients. Tuned.
	spreadLimit = 0.5
	// leastSpread·min(∫|q|, 1/∫|1/p|) is a floor under the Spread of a sample. Where q/r is constant
	// and λ equals it, every step has length 0, and rounding would choose the matching node. With the
	// floor that node falls where r is large. Tuned: it is about the root of the precision, and
	// lengthens a panel by at most 1e-4 radians.
	leastSpread = 1e-8
	// largestShift keeps λ* finite where r all but vanishes. Tuned.
	largestShift = 1e200
	// leastWeight is the ∫r below which λ* is 0. Nearer to underflow r has lost digits, and λ* r must
	// not stand in for q. Tuned.
	leastWeight = 1e-290
)

// Summarize returns the summary of a sample, with no Noise.
func (s *Sample[T]) Summarize() Summary[T] {
	var m moments[T]
	if num.IsReal[T]() {
		realMoments((*Sample[float64])(unsafe.Pointer(s)), (*moments[float64])(unsafe.Pointer(&m)))
	} else {
		momentsGo(s, &m)
	}
	length := m.norm.P
	m.spread = max(m.spread, leastSpread*min(m.norm.Q, 1/length))
	sum := Summary[T]{
		P: m.p, Q: m.q, R: m.r, L1Norm: m.norm, Shift: m.shift, Spread: m.spread, Reach: -1, LiouvilleLength: m.liouvilleLength,
		steepness: m.peakWeight * length, peakPotential: m.peakPotential * length,
	}
	if length*sum.Spread <= spreadLimit {
		sum.Reach = (lyapunovLimit - length*sum.Spread) / (length * sum.L1Norm.R)
		if reach := (sturmLimit - sum.peakPotential) / sum.steepness; reach > sum.Reach {
			sum.Reach = reach
		}
	}
	return sum
}

// Uniform returns the summary of a panel with constant coefficients and the given integrals.
func Uniform[T num.Scalar](p, q, r T) Summary[T] {
	sum := Summary[T]{P: p, Q: q, R: r, L1Norm: Triple{num.Abs(p), num.Abs(q), num.Abs(r)}}
	if sum.Shift = shiftOf(q, r); sum.Shift == 0 {
		sum.Spread = sum.L1Norm.Q
	}
	sum.LiouvilleLength = num.Sqrt(sum.L1Norm.P) * num.Sqrt(sum.L1Norm.R)
	sum.steepness, sum.peakPotential = sum.L1Norm.P*sum.L1Norm.R, sum.L1Norm.P*sum.Spread
	sum.Reach = -1
	if room := sturmLimit - sum.peakPotential; room > 0 {
		sum.Reach = room / sum.steepness
	}
	return sum
}

// shiftOf returns λ* = q/r for the integrals q and r, or 0 if that is unreliable or too large.
func shiftOf[T num.Scalar](q, r T) T {
	if shift := q * num.Inv(r); num.Size(shift) < largestShift && num.Size(r) >= leastWeight {
		return shift
	}
	return 0
}

// PartsFor returns about how many times too long the panel is, for a power series to serve the values of λ within a
// distance of its own λ*.
func (s *Summary[T]) PartsFor(distance float64) float64 {
	const spare = 1.02 // tuned: for the parts' own shifts, and for an eigenvalue a little above its estimate
	parts := math.Sqrt((s.peakPotential + distance*s.steepness) / sturmLimit)
	// Where q/r has a slope, the product that spreadLimit bounds goes as the cube of the length.
	if excess := s.L1Norm.P * s.Spread / spreadLimit; excess > parts*parts*parts {
		parts = math.Cbrt(excess)
	}
	return spare * parts
}

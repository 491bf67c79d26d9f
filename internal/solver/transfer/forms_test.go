package transfer

import (
	"math/cmplx"
	"testing"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// euler samples p = (1 + s/4)², q = 0, r = 1, whose solutions are powers of x = 1 + s/4.
func euler[T num.Scalar]() (s Sample[T]) {
	for j, node := range gauss.Nodes {
		s.A[j], s.B[j] = num.Make[T](0.25/((1+node/4)*(1+node/4)), 0), 0.25
	}
	return s
}

// eulerMatrix is the transfer matrix of -(x² u')' = λ u from 1 to 5/4.
func eulerMatrix(lambda complex128) [4]complex128 {
	nu, x := cmplx.Sqrt(0.25-lambda), complex(1.25, 0)
	cosh, sinh, root := cmplx.Cosh(nu*cmplx.Log(x)), cmplx.Sinh(nu*cmplx.Log(x))/nu, cmplx.Sqrt(x)
	return [4]complex128{(cosh + sinh/2) / root, sinh / root, -lambda * sinh * root, (cosh - sinh/2) * root}
}

// plain multiplies out the factors of a step.
func plain[T num.Scalar](s *Step[T]) (m [4]complex128) {
	first, third := s.M[0]-s.M[1]*s.In, s.M[2]-s.M[3]*s.In
	for k, entry := range [4]T{first, s.M[1], third + s.Out*first, s.M[3] + s.Out*s.M[1]} {
		m[k] = num.Complex(num.Scale(num.Pow2(s.Exp), entry))
	}
	return m
}

func room[T num.Scalar](n int) [][4]T { return make([][4]T, n) }

func checkForms[T num.Scalar](t *testing.T, lambdas ...T) {
	sample := euler[T]()
	sum := sample.Summarize()
	series, wkb := NewSeries(&sample, &sum, sum.Reach, room[T]), new(WKB[T])
	for _, lambda := range lambdas {
		var step Step[T]
		wkb.Build(&sample, &sum, num.Abs(lambda-sum.Shift))
		switch distance := num.Abs(lambda - sum.Shift); {
		case distance <= sum.Reach:
			series.Transfer(lambda-sum.Shift, &step)
		case distance*sum.L1Norm.P*sum.L1Norm.R >= wkb.Least:
			wkb.Transfer(&sum, lambda-sum.Shift, &step)
		default:
			t.Fatalf("no form serves λ = %v", lambda)
		}
		// Weigh the entries by the impedance, and allow the rounding of the phase.
		want, k := eulerMatrix(num.Complex(lambda)), 4+cmplx.Abs(cmplx.Sqrt(num.Complex(lambda)))
		size := cmplx.Abs(want[0]) + k*cmplx.Abs(want[1])
		for i, got := range plain(&step) {
			if off := cmplx.Abs(got-want[i]) * [4]float64{1, k, 1 / k, 1}[i]; !(off <= 2*num.Eps*k*size) {
				t.Errorf("λ = %v: entry %d is %v, want %v", lambda, i, got, want[i])
			}
		}
	}
}

func TestRealFormsMatchTheClosedForm(t *testing.T) {
	checkForms[float64](t, 0, 1, -90, 100, 1e4, -1e4, 1e8, -1e6)
}

func TestComplexFormsMatchTheClosedForm(t *testing.T) {
	checkForms[complex128](t, 1i, 60-80i, 1e4+50i, 1e4i, -1e4+1e3i, 1e8-1e5i)
}

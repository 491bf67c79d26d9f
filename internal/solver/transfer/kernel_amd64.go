//go:build !noasm

package transfer

import (
	"spps/internal/simd"
	"spps/internal/solver/gauss"
)

func realPowers(w, a *[gauss.Order]float64, sums *pair, ends [][4]float64) {
	switch simd.Active {
	case simd.AVX512:
		realPowersAVX512(gauss.Integration, gauss.Remainder, w, a, sums, ends)
	case simd.AVX2:
		realPowersAVX2(gauss.Integration, gauss.Remainder, w, a, sums, ends)
	default:
		realPowersGo(w, a, sums, ends)
	}
}

func complexPowers(r *recursion, ends [][2]float64) {
	switch simd.Active {
	case simd.AVX512:
		complexPowersAVX512(gauss.Integration, &r.power[0][0], ends)
	case simd.AVX2:
		complexPowersAVX2(gauss.Integration, &r.power[0][0], ends)
	default:
		complexPowersGo(r, ends)
	}
}

func realMoments(s *Sample[float64], out *moments[float64]) {
	switch simd.Active {
	case simd.AVX512:
		momentsAVX512(&gauss.Weights, &s.A[0], &out.p)
	case simd.AVX2:
		momentsAVX2(&gauss.Weights, &s.A[0], &out.p)
	default:
		momentsGo(s, out)
	}
}

func realConvolve(y []gauss.Values[float64], out *gauss.Values[float64]) {
	low, high := (*[gauss.Order]float64)(&y[0]), (*[gauss.Order]float64)(&y[len(y)-1])
	switch simd.Active {
	case simd.AVX512:
		convolveAVX512(low, high, len(y), (*[gauss.Order]float64)(out))
	case simd.AVX2:
		convolveAVX2(low, high, len(y), (*[gauss.Order]float64)(out))
	default:
		convolveGo(y, out)
	}
}

func realHorner(terms [][4]float64, t, unit float64, out *[8]float64) {
	if simd.Active == simd.None {
		hornerGo(terms, t, unit, out)
		return
	}
	hornerAVX2(terms, t, unit, out)
}

func complexHorner(terms [][4]complex128, t complex128, unit float64, out *[8]complex128) {
	switch simd.Active {
	case simd.AVX512:
		complexHornerAVX512(terms, real(t), imag(t), unit, out)
	case simd.AVX2:
		complexHornerAVX2(terms, real(t), imag(t), unit, out)
	default:
		hornerGo(terms, t, unit, out)
	}
}

func seriesLanes(terms [][4]float64, unit, shift float64, at *Lambdas, out *Steps) {
	switch simd.Active {
	case simd.AVX512:
		seriesLanesAVX512(&terms[0], len(terms), unit, shift, &at.Lambda, at.Count, &out.M[0][0])
	case simd.AVX2:
		seriesLanesAVX2(&terms[0], len(terms), unit, shift, &at.Lambda, at.Count, &out.M[0][0])
	default:
		seriesLanesGo(terms, unit, shift, at, out)
	}
}

func wkbLanes(terms []wkbTerm[float64], sum *Summary[float64], grows int, at *Lambdas, out *Steps) {
	switch simd.Active {
	case simd.AVX512:
		wkbLanesAVX512(&terms[0].phase, len(terms), sum.P, -sum.P*sum.R, sum.Shift, grows, &at.Lambda, at.Count, &out.M[0][0])
	case simd.AVX2:
		wkbLanesAVX2(&terms[0].phase, len(terms), sum.P, -sum.P*sum.R, sum.Shift, grows, &at.Lambda, at.Count, &out.M[0][0])
	default:
		wkbLanesGo(terms, sum, at, out)
	}
}

func complexSeriesLanes(terms [][4]complex128, unit float64, at *ComplexLambdas, out *ComplexSteps) {
	if simd.Active == simd.AVX512 {
		complexSeriesLanesAVX512(&terms[0], len(terms), unit, &at.Lambda.Re[0], at.Count, &out.M[0].Re[0])
	} else {
		complexSeriesLanesAVX2(&terms[0], len(terms), unit, &at.Lambda.Re[0], at.Count, &out.M[0].Re[0])
	}
}

func complexWKBLanes(terms []wkbTerm[complex128], factors *[2]complex128, at *ComplexLambdas, out *ComplexSteps) {
	if simd.Active == simd.AVX512 {
		complexWKBLanesAVX512(&terms[0].phase, len(terms), factors, &at.Lambda.Re[0], &at.work[0][0], at.Count, &out.M[0].Re[0])
	} else {
		complexWKBLanesAVX2(&terms[0].phase, len(terms), factors, &at.Lambda.Re[0], &at.work[0][0], at.Count, &out.M[0].Re[0])
	}
}

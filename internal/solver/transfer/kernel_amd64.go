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

// The Go twins of the next two kernels are Series.Transfer and WKB.Transfer, which serve where there
// is no kernel.

func seriesLanes(s *Series[float64], shift float64, lambda *simd.Lanes, out *Steps) {
	if simd.Active == simd.AVX512 {
		seriesLanesAVX512(&s.terms[0], len(s.terms), s.unit, shift, lambda, &out.m[0][0])
	} else {
		seriesLanesAVX2(&s.terms[0], len(s.terms), s.unit, shift, lambda, &out.m[0][0])
	}
}

func wkbLanes(terms []wkbTerm[float64], sum *Summary[float64], grows int, lambda *simd.Lanes, out *Steps) {
	if simd.Active == simd.AVX512 {
		wkbLanesAVX512(&terms[0].phase, len(terms), sum.P, -sum.P*sum.R, sum.Shift, grows, lambda, &out.m[0][0])
	} else {
		wkbLanesAVX2(&terms[0].phase, len(terms), sum.P, -sum.P*sum.R, sum.Shift, grows, lambda, &out.m[0][0])
	}
}

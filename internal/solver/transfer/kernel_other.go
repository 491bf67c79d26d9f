//go:build !amd64 || noasm

package transfer

import "spps/internal/solver/gauss"

func realPowers(w, a *[gauss.Order]float64, sums *pair, ends [][4]float64) {
	realPowersGo(w, a, sums, ends)
}

func complexPowers(r *recursion, ends [][2]float64)                      { complexPowersGo(r, ends) }
func realMoments(s *Sample[float64], out *moments[float64])              { momentsGo(s, out) }
func realConvolve(y []gauss.Values[float64], out *gauss.Values[float64]) { convolveGo(y, out) }

func realHorner(terms [][4]float64, t, unit float64, out *[8]float64) { hornerGo(terms, t, unit, out) }

func complexHorner(terms [][4]complex128, t complex128, unit float64, out *[8]complex128) {
	hornerGo(terms, t, unit, out)
}

func seriesLanes(terms [][4]float64, unit, shift float64, at *Lambdas, out *Steps) {
	seriesLanesGo(terms, unit, shift, at, out)
}

func wkbLanes(terms []wkbTerm[float64], sum *Summary[float64], _ int, at *Lambdas, out *Steps) {
	wkbLanesGo(terms, sum, at, out)
}

// These two are called only if a set is Active, which here none is.

func complexSeriesLanes([][4]complex128, float64, *ComplexLambdas, *ComplexSteps)           {}
func complexWKBLanes([]wkbTerm[complex128], *[2]complex128, *ComplexLambdas, *ComplexSteps) {}

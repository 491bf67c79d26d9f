// Package render writes answers in the formats of the contract: JSON, CSV and pictures.
package render

import (
	"context"
	"errors"
	"slices"

	"spps/internal/num"
	"spps/internal/quantity"
	"spps/internal/render/chart"
	"spps/internal/solver"
)

// ErrNotFinite refuses a result with a NaN or an infinity anywhere but in an eigenfunction.
var ErrNotFinite = errors.New("the result holds a number that is not finite")

// Answer is the result of one request, not yet in any format: a Spectrum, a *Series or a *Grid.
type Answer interface {
	// JSON returns one line of JSON, whose numbers read back exactly, or ErrNotFinite.
	JSON(timing Timing) ([]byte, error)
	// check returns ErrNotFinite or nil. The methods below need it to have passed.
	check() error
	csv() []byte
	jsonSize() Size
	csvSize() Size
	figure(ctx context.Context) *chart.Figure
}

// Spectrum is the answer to a request for eigenvalues.
type Spectrum struct {
	*solver.Result
	// Quantities, if not nil, holds what was computed from the modes.
	Quantities *quantity.Result
	// The rest is needed only for a picture. That of eigenfunctions marks the jumps of Problem, or of System.
	Problem *solver.Problem
	System  *solver.System
	Names   Names
	// Plot, if not empty, names the column or the matrix to draw.
	Plot string
}

// Series holds the Taylor coefficients of the characteristic function about a centre.
type Series struct {
	Center       complex128
	Coefficients []complex128
	Warnings     []solver.Warning
	Names        Names
}

// Grid holds log|Φ| and arg Φ at Re[j] + i·Im[k], with one row for each k.
type Grid struct {
	Re, Im      []float64
	LogAbs, Arg [][]float64
	Warnings    []solver.Warning
	// Zeros are those within the grid, for a picture. It is nil if they are not known.
	Zeros *solver.Result
	Names Names
}

func (s Spectrum) check() error {
	if s.Continuum != nil && notFinite(s.continuum()) ||
		slices.ContainsFunc(s.Eigenvalues, func(row solver.Eigenvalue) bool { return notFinite(row.Value) || !num.Finite(row.Error) }) {
		return ErrNotFinite
	}
	return nil
}

func (s *Series) check() error {
	if notFinite(s.Center) || slices.ContainsFunc(s.Coefficients, notFinite) {
		return ErrNotFinite
	}
	return nil
}

func (g *Grid) check() error {
	for _, row := range slices.Concat([][]float64{g.Re, g.Im}, g.LogAbs, g.Arg) {
		if slices.ContainsFunc(row, func(x float64) bool { return !num.Finite(x) }) {
			return ErrNotFinite
		}
	}
	return nil
}

func notFinite(z complex128) bool { return !num.Finite(real(z)) || !num.Finite(imag(z)) }

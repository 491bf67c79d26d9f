package render

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"spps/internal/quantity"
	"spps/internal/render/chart"
	"spps/internal/solver"
)

// mostLabels is how many points of the complex plane are told by their index.
const mostLabels = 40

// figure shows what Plot names, or else the eigenfunctions if there are any, or else the eigenvalues.
func (s Spectrum) figure(ctx context.Context) (figure *chart.Figure) {
	rows := s.Eigenvalues
	matrix := slices.IndexFunc(s.matrices(), func(m quantity.Matrix) bool { return m.Name == s.Plot })
	switch {
	case s.plotted() != nil:
		figure = s.columnFigure(s.plotted())
	case matrix >= 0 && len(rows) > 0:
		figure = matrixFigure(s.matrices()[matrix])
	case s.functions() != nil && len(rows) > 0:
		figure = s.functionsFigure(ctx)
	case allReal(rows) && allIndexed(rows):
		figure = s.ladderFigure()
	default:
		figure = s.planeFigure()
	}
	figure.Notes = append(figure.Notes, caveats(s.Result)...)
	return figure
}

// caveats returns what a picture must not hide about its results. A nil result is skipped.
func caveats(results ...*solver.Result) (notes []string) {
	if slices.ContainsFunc(results, func(r *solver.Result) bool { return r != nil && !r.Complete }) {
		notes = append(notes, "Eigenvalues may be missing: no count confirms the set.")
	}
	return notes
}

func isReal(row solver.Eigenvalue) bool { return math.Abs(imag(row.Value)) <= row.Error }

// drawnValue returns an eigenvalue without an imaginary part that its error cannot tell from 0.
func drawnValue(row solver.Eigenvalue) complex128 {
	if isReal(row) {
		return complex(real(row.Value), 0)
	}
	return row.Value
}

func allReal(rows []solver.Eigenvalue) bool {
	return !slices.ContainsFunc(rows, func(row solver.Eigenvalue) bool { return !isReal(row) })
}

func allIndexed(rows []solver.Eigenvalue) bool {
	return !slices.ContainsFunc(rows, func(row solver.Eigenvalue) bool { return row.Index == solver.NoIndex })
}

func worstError(rows []solver.Eigenvalue) (worst float64) {
	for _, row := range rows {
		worst = max(worst, row.Error)
	}
	return worst
}

// ladderFigure shows real eigenvalues against their index.
func (s Spectrum) ladderFigure() *chart.Figure {
	panel := chart.Panel{Y: chart.Axis{Label: "eigenvalue " + s.Names.eigenvalue(), Noise: worstError(s.Eigenvalues)}}
	dots := chart.Dots{Colour: chart.Colour(0)}
	farthest := 0.0
	for _, row := range s.Eigenvalues {
		dots.Points = append(dots.Points, chart.Point{X: float64(row.Index), Y: real(row.Value)})
		if s.Continuum != nil && math.Abs(*s.Continuum-real(row.Value)) > math.Abs(farthest) {
			farthest = *s.Continuum - real(row.Value)
		}
	}
	switch {
	case len(dots.Points) == 0 && s.Continuum != nil:
		panel.Message = "no eigenvalues; the continuum starts at " + complexText(s.continuum(), 0, labelDigits)
	case len(dots.Points) == 0:
		panel.Message = "no eigenvalues"
	case farthest != 0:
		// The continuum lies on the side away from the eigenvalues, and gets room for its name.
		panel.Layers = append(panel.Layers, chart.Band{Edge: *s.Continuum, Toward: *s.Continuum + farthest/10, Label: "continuum"})
	}
	panel.Layers = append(panel.Layers, dots)
	return &chart.Figure{X: chart.Axis{Label: "index n", Whole: true}, Panels: []chart.Panel{panel}}
}

func (s Spectrum) continuum() complex128 { return complex(*s.Continuum, s.ContinuumIm) }

// planeFigure shows eigenvalues in the complex plane.
func (s Spectrum) planeFigure() *chart.Figure {
	noise := worstError(s.Eigenvalues)
	dots := planeDots(s.Eigenvalues, true)
	dots.Colour = chart.Colour(0)
	panel := chart.Panel{Y: chart.Axis{Label: "Im " + s.Names.eigenvalue(), Noise: noise}, Layers: []chart.Layer{chart.Level{}, dots}}
	figure := &chart.Figure{X: chart.Axis{Label: "Re " + s.Names.eigenvalue(), Noise: noise}}
	if s.Continuum != nil {
		edge := chart.Dots{Points: []chart.Point{{X: *s.Continuum, Y: s.ContinuumIm}}, Colour: chart.Wash, Ringed: true}
		edge.Labels = []string{"continuum starts"}
		panel.Layers = append(panel.Layers, edge)
	}
	figure.Panels = []chart.Panel{panel}
	return figure
}

// planeDots returns a dot for each distinct eigenvalue. If they are few, each bears its
// multiplicity unless that is 1, and its index if that is wanted and known.
func planeDots(rows []solver.Eigenvalue, indices bool) (dots chart.Dots) {
	for k := 0; k < len(rows); k++ {
		first, label := rows[k], ""
		dots.Points = append(dots.Points, chart.Point{X: real(first.Value), Y: imag(drawnValue(first))})
		if indices && first.Index != solver.NoIndex {
			label = strconv.Itoa(first.Index) + " "
		}
		if first.Multiplicity > 1 {
			label += "(×" + strconv.Itoa(first.Multiplicity) + ")"
			for k+1 < len(rows) && cmplx.Abs(rows[k+1].Value-first.Value) <= first.Error+rows[k+1].Error {
				k++
			}
		}
		if len(rows) <= mostLabels {
			dots.Labels = append(dots.Labels, label)
		}
	}
	return dots
}

// labelDigits is how many digits a number has in a label, unless more are needed to tell it from another.
const labelDigits = 4

// complexText writes z without the parts that lie within its error of 0.
func complexText(z complex128, noise float64, digits int) string {
	re, im := real(z), imag(z)
	if math.Abs(re) <= noise {
		re = 0
	}
	switch {
	case math.Abs(im) <= noise:
		return chart.Number(re, digits)
	case re == 0:
		return chart.Number(im, digits) + "i"
	case im < 0:
		return chart.Number(re, digits) + " − " + chart.Number(-im, digits) + "i"
	}
	return chart.Number(re, digits) + " + " + chart.Number(im, digits) + "i"
}

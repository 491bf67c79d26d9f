package render

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"spps/internal/num"
	"spps/internal/quantity"
	"spps/internal/render/chart"
	"spps/internal/solver"
)

const (
	// leastPoints is more than one a pixel.
	leastPoints = 1201
	// A half-wave looks smooth with smoothPoints, and with fewer than falsePoints may pass for a longer one.
	smoothPoints, falsePoints = 8, 3
	// mostOverlaid real eigenfunctions share one axis. More would tangle, and get a row each.
	mostOverlaid = 3
	// mostStacked rows leave each its label and some height.
	mostStacked = 12
	// rowHeight is the peak of a stacked function, in units of the distance between rows.
	rowHeight = 0.46
	// mostUnknowns panels leave each some height.
	mostUnknowns = 3
	// faintest is the size, beside the largest unknown, below which another is not magnified: it may be all rounding.
	faintest = 1e-9
	// mostDigits tell two eigenvalues apart in a label; a longer one would crowd out the curves.
	mostDigits = 8
)

// CurvePoints returns how many even points make the eigenfunctions from an index on smooth in a picture.
func CurvePoints(start int) int { return max(leastPoints, smoothPoints*(start+mostStacked)+1) }

// functionsFigure shows the first eigenfunctions, with a panel for each unknown, and the jumps of the problem.
func (s Spectrum) functionsFigure(ctx context.Context) *chart.Figure {
	f, rows := s.functions(), s.Eigenvalues
	unknowns := unknownsOf(f, s.System != nil && s.samples() != nil)
	figure := &chart.Figure{X: chart.Axis{Label: s.Names.variable(), Tight: true}}
	if len(rows) > mostStacked {
		figure.Notes = []string{fmt.Sprintf("The first %d of %d eigenfunctions.", mostStacked, len(rows))}
		rows = rows[:mostStacked]
	}
	if len(unknowns) > mostUnknowns {
		figure.Notes = append(figure.Notes, fmt.Sprintf("The first %d of %d unknowns.", mostUnknowns, len(unknowns)))
	}
	if halfWaves := rows[len(rows)-1].Index + 1; len(f.X) < falsePoints*halfWaves/len(unknowns) {
		figure.Notes = append(figure.Notes, "The points are too few to follow every oscillation.")
	}
	order, names := sortedPlaces(f.X), eigenvalueNames(s.Names.eigenvalue(), rows)
	stacked := len(rows) > mostOverlaid || f.Im != nil && len(rows) > 1
	var marks chart.Uprights
	breaks, _ := solver.Breaks(ctx, s.Problem, s.System, f.X[order[0]], f.X[order[len(order)-1]], solver.DefaultLimits.Breaks)
	for _, b := range breaks {
		if b.Kind != solver.Kink {
			marks.X = append(marks.X, b.X)
		}
	}
	for _, function := range unknowns[:min(len(unknowns), mostUnknowns)] {
		panel := chart.Panel{Y: chart.Axis{Label: shortened(f.Names[function]) + "(" + s.Names.variable() + ")"}}
		peaks := slices.Repeat([]float64{1}, len(rows))
		if stacked {
			if panel.Y.Names, peaks = names, stackedPeaks(f, unknowns, function, len(rows)); len(unknowns) == 1 {
				panel.Y.Label += ", each to its own scale"
			}
		}
		var curves []chart.Layer
		for k := range rows {
			base := 0.0
			if stacked {
				base = float64(k)
			}
			curve := func(u []float64) chart.Line {
				line := chart.Line{Colour: chart.Colour(k), Points: make([]chart.Point, len(order))}
				for place, j := range order {
					line.Points[place] = chart.Point{X: f.X[j], Y: base + u[j]/peaks[k]}
				}
				return line
			}
			re := curve(f.Re[function][k])
			panel.Layers, curves = append(panel.Layers, chart.Level{Y: base}), append(curves, re)
			if f.Im != nil {
				im := curve(f.Im[function][k])
				im.Dashed = true
				curves = append(curves, im)
			}
			if !stacked && function == 0 {
				figure.Legend = append(figure.Legend, chart.Entry{Label: names[k], Sample: re})
			}
		}
		if len(marks.X) > 0 {
			panel.Layers = append(panel.Layers, marks)
		}
		panel.Layers = append(panel.Layers, curves...)
		figure.Panels = append(figure.Panels, panel)
	}
	switch {
	case f.Im != nil && len(unknowns) > 1:
		figure.Legend = complexLegend(figure, "")
	case f.Im != nil:
		figure.Legend = complexLegend(figure, " "+shortened(f.Names[0]))
	}
	if stacked && len(unknowns) > 1 {
		figure.Notes = append(figure.Notes, "Each mode and each unknown has its own scale.")
	}
	if len(marks.X) > 0 {
		figure.Legend = append(figure.Legend, chart.Entry{Label: "jump", Sample: marks})
	}
	return figure
}

// unknownsOf returns the places of the functions that are no derivatives. Only a typed system has more than the first.
func unknownsOf(f *quantity.Samples, system bool) (places []int) {
	for k, name := range f.Names {
		if k == 0 || system && !strings.HasSuffix(name, "'") {
			places = append(places, k)
		}
	}
	return places
}

// stackedPeaks returns what one unknown is divided by in each of the first rows. A mode is scaled by the peak of all
// its unknowns, so that it shows in which of them it lives. All rows of this one are then magnified alike, since the
// unknowns may have different units.
func stackedPeaks(f *quantity.Samples, unknowns []int, function, rows int) []float64 {
	peaks := make([]float64, rows)
	var share float64
	for k := range peaks {
		for _, other := range unknowns {
			peaks[k] = max(peaks[k], peakOf(f, other, k))
		}
		peaks[k] = cmp.Or(peaks[k], 1)
		share = max(share, peakOf(f, function, k)/peaks[k])
	}
	if share < faintest {
		share = 1
	}
	for k := range peaks {
		peaks[k] *= share / rowHeight
	}
	return peaks
}

// complexLegend tells the two parts apart. The name of a lone function moves to the notes.
func complexLegend(figure *chart.Figure, unknown string) []chart.Entry {
	re := chart.Line{Colour: chart.Grey}
	if len(figure.Legend) > 0 {
		re.Colour, figure.Notes = chart.Colour(0), append(figure.Notes, figure.Legend[0].Label)
	}
	im := re
	im.Dashed = true
	return []chart.Entry{{Label: "Re" + unknown, Sample: re}, {Label: "Im" + unknown, Sample: im}}
}

// sortedPlaces returns the places of x in the rising order of its values.
func sortedPlaces(x []float64) []int {
	places := make([]int, len(x))
	for j := range places {
		places[j] = j
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
	return places
}

// peakOf returns the largest finite modulus of a function in row k.
func peakOf(f *quantity.Samples, function, k int) (peak float64) {
	for j, u := range f.Re[function][k] {
		if f.Im != nil {
			u = math.Hypot(u, f.Im[function][k][j])
		}
		if num.Finite(u) {
			peak = max(peak, math.Abs(u))
		}
	}
	return peak
}

// eigenvalueNames returns "λ₀ = 1.234" for each row, with the digits that tell neighbours apart.
func eigenvalueNames(symbol string, rows []solver.Eigenvalue) []string {
	digits := labelDigits
	for k := 1; k < len(rows); k++ {
		a, b := rows[k-1], rows[k]
		if gap := cmplx.Abs(a.Value - b.Value); gap > a.Error+b.Error {
			if needed := int(math.Log10(cmplx.Abs(b.Value)/gap+1)) + 2; needed <= mostDigits {
				digits = max(digits, needed)
			}
		}
	}
	names := make([]string, len(rows))
	for k, row := range rows {
		names[k] = indexed(symbol, row.Index) + " = " + complexText(row.Value, row.Error, digits)
	}
	return names
}

func indexed(symbol string, index int) string {
	if index == solver.NoIndex {
		return symbol
	}
	return symbol + chart.Subscript(index)
}

package render

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/quantity"
	"spps/internal/render/chart"
	"spps/internal/solver"
)

// columnNoise is the part of its largest value within which a column's spread is not magnified. Derived:
// a column is promised 8 digits.
const columnNoise = 1e-8

const noValueNote = "Rows without a value are left out."

// plotted returns the column that Plot names, or nil.
func (s Spectrum) plotted() *quantity.Column {
	columns := s.columns()
	if k := slices.IndexFunc(columns, func(c quantity.Column) bool { return c.Name == s.Plot }); k >= 0 {
		return &columns[k]
	}
	return nil
}

// drawnColumn returns the values of a column. In a row that is drawn as real, an imaginary part below the column's
// digits comes from the same rounding, and is dropped too.
func (s Spectrum) drawnColumn(column *quantity.Column) []complex128 {
	values := slices.Clone(column.Values)
	for k, z := range values {
		if isReal(s.Eigenvalues[k]) && math.Abs(imag(z)) <= columnNoise*math.Abs(real(z)) {
			values[k] = complex(real(z), 0)
		}
	}
	return values
}

// columnPanels returns one panel for the values of a column if they are real, and else one for each part.
func columnPanels(name string, values []complex128, logarithmic bool) []chart.Panel {
	name, values = shortened(name), slices.DeleteFunc(slices.Clone(values), notFinite)
	noise := 0.0
	for _, z := range values {
		noise = max(noise, columnNoise*cmplx.Abs(z))
	}
	switch {
	case len(values) == 0:
		return []chart.Panel{{Y: chart.Axis{Label: name}, Message: "no values"}}
	case !slices.ContainsFunc(values, func(z complex128) bool { return imag(z) != 0 }):
		return []chart.Panel{{Y: chart.Axis{Label: name, Noise: noise, Log: logarithmic}}}
	}
	return []chart.Panel{{Y: chart.Axis{Label: "Re " + name, Noise: noise}}, {Y: chart.Axis{Label: "Im " + name, Noise: noise}}}
}

// columnFigure shows a column against the index or, if some row has none, against the place of the row.
func (s Spectrum) columnFigure(column *quantity.Column) *chart.Figure {
	values := s.drawnColumn(column)
	figure := &chart.Figure{X: chart.Axis{Label: "row", Whole: true}, Panels: columnPanels(column.Name, values, false)}
	x := counting(len(s.Eigenvalues))
	if allIndexed(s.Eigenvalues) {
		figure.X.Label = "index n"
		for k, row := range s.Eigenvalues {
			x[k] = float64(row.Index)
		}
	}
	for k := range figure.Panels {
		dots := chart.Dots{Colour: chart.Colour(0)}
		for row, z := range values {
			dots.Points = append(dots.Points, chart.Point{X: x[row], Y: partOf(z, k == 1)})
		}
		figure.Panels[k].Layers = []chart.Layer{dots}
	}
	if slices.ContainsFunc(column.Values, notFinite) {
		figure.Notes = []string{noValueNote}
	}
	return figure
}

// matrixFigure colours the entries of a matrix, or their moduli if it is complex. It must have a row.
func matrixFigure(matrix quantity.Matrix) *chart.Figure {
	bar := &chart.Bar{Label: shortened(matrix.Name)}
	if matrix.Complex {
		bar.Label = "|" + bar.Label + "|"
	}
	sides := []float64{-0.5, float64(len(matrix.Entries)) - 0.5}
	field := chart.Field{X: sides, Y: sides, Bar: bar, Cells: true}
	figure := &chart.Figure{X: chart.Axis{Label: "column n", Whole: true, Tight: true}, Bar: bar}
	for _, row := range matrix.Entries {
		values := make([]float64, len(row))
		for n, z := range row {
			if values[n] = realPart(z); math.IsNaN(values[n]) {
				figure.Notes = []string{"Entries without a value are left blank."}
				continue
			}
			if matrix.Complex {
				values[n] = cmplx.Abs(z)
			}
			bar.Lo, bar.Hi = min(bar.Lo, values[n]), max(bar.Hi, values[n])
		}
		field.Values = append(field.Values, values)
	}
	figure.Panels = []chart.Panel{{Y: chart.Axis{Label: "row m", Whole: true, Tight: true}, Layers: []chart.Layer{field}}}
	return figure
}

// drawn is what the picture of a batch keeps of an item. That of a failed item is empty.
type drawn struct {
	*solver.Result
	// values holds the plotted column, if there is one.
	values []complex128
	names  Names
	// system says that the problem is one, so that its modes may cross.
	system bool
}

package chart

import "image"

// Field colours a rectangle by values at even points, with at least two on each side. Values[k][j]
// belongs to (X[j], Y[k]).
type Field struct {
	X, Y   []float64
	Values [][]float64
	Bar    *Bar
}

func (d Field) corners() (lo, hi Point) {
	return Point{d.X[0], d.Y[0]}, Point{d.X[len(d.X)-1], d.Y[len(d.Y)-1]}
}

func (d Field) cover(x, y *extent) {
	lo, hi := d.corners()
	coverAll([]Point{lo, hi}, x, y)
}

// paint interpolates the values, not their colours, so that a coarse grid still has sharp contours.
func (d Field) paint(f *frame) {
	area := f.Rectangle
	lo, hi := d.corners()
	area.Min, _ = f.at(lo)
	area.Max, _ = f.at(hi)
	width, height := max(int(area.Size().X/pixel), 1), max(int(area.Size().Y/pixel), 1)
	picture := image.NewPaletted(image.Rect(0, 0, width, height), shades())
	for row := range height {
		k, up := between(height-1-row, height, len(d.Y))
		below, above := d.Values[k], d.Values[k+1]
		for column := range width {
			j, along := between(column, width, len(d.X))
			value := (1-up)*((1-along)*below[j]+along*below[j+1]) + up*((1-along)*above[j]+along*above[j+1])
			picture.SetColorIndex(column, row, d.Bar.level(value))
		}
	}
	f.DrawImage(area, picture)
}

// between returns the last of some even points before the middle of a pixel, and how far the pixel
// lies towards the next.
func between(pixel, pixels, points int) (int, float64) {
	place := (float64(pixel) + 0.5) / float64(pixels) * float64(points-1)
	return int(place), place - float64(int(place))
}

package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"spps/internal/num"
)

// Layer is something drawn in a panel.
type Layer interface {
	// cover widens the extents to hold the layer.
	cover(x, y *extent)
	paint(f *frame)
}

// frame is the canvas of a panel, with its scales.
type frame struct {
	draw.Canvas
	x, y *scale
	// dotted holds the cells that have a dot already.
	dotted map[[2]int]bool
}

func (f *frame) at(p Point) (vg.Point, bool) {
	x, y := f.x.place(p.X), f.y.place(p.Y)
	return vg.Point{X: f.X(x), Y: f.Y(y)}, num.Finite(p.X) && num.Finite(p.Y) && num.Finite(x) && num.Finite(y)
}

func coverAll(points []Point, x, y *extent) {
	for _, p := range points {
		x.add(p.X)
		y.add(p.Y)
	}
}

// The widths of strokes, in points.
const (
	curveWidth = 1.5
	thinWidth  = 0.7
)

// Line joins points that rise in X. One that is not finite leaves a gap, and one between gaps is a dot.
type Line struct {
	Points       []Point
	Colour       color.Color
	Thin, Dashed bool
}

func (l Line) cover(x, y *extent) { coverAll(l.Points, x, y) }

func (l Line) style() draw.LineStyle {
	style := draw.LineStyle{Color: l.Colour, Width: curveWidth}
	if l.Thin {
		style.Width = thinWidth
	}
	if l.Dashed {
		style.Dashes = []vg.Length{4, 2.5}
	}
	return style
}

func (l Line) paint(f *frame) {
	var run []vg.Point
	finish := func() {
		if len(run) == 1 {
			f.dot(draw.GlyphStyle{Color: l.Colour, Radius: curveWidth, Shape: draw.CircleGlyph{}}, run[0])
		} else if len(run) > 1 {
			l.stroke(f, thinned(run))
		}
		run = run[:0]
	}
	for _, p := range l.Points {
		if at, ok := f.at(p); ok {
			run = append(run, at)
		} else {
			finish()
		}
	}
	finish()
}

// stroke draws a solid line in parts that overlap by a segment. The rasteriser's cost for one path is
// the square of how often it crosses a row of pixels.
func (l Line) stroke(f *frame, points []vg.Point) {
	const part = 64
	for !l.Dashed && len(points) > part {
		f.StrokeLines(l.style(), points[:part])
		points = points[part-2:]
	}
	f.StrokeLines(l.style(), points)
}

// thinned keeps the lowest and the highest point of each column of pixels, in their order.
func thinned(run []vg.Point) (kept []vg.Point) {
	for start, end := 0, 0; start < len(run); start = end {
		lowest, highest := start, start
		for end = start + 1; end < len(run) && run[end].X-run[start].X < pixel; end++ {
			if run[end].Y < run[lowest].Y {
				lowest = end
			}
			if run[end].Y >= run[highest].Y {
				highest = end
			}
		}
		kept = append(kept, run[min(lowest, highest)])
		if lowest != highest {
			kept = append(kept, run[max(lowest, highest)])
		}
	}
	return kept
}

// Dots marks points. They shrink as they grow in number.
type Dots struct {
	Points []Point
	Colour color.Color
	// Small is for dots on a line, and Ringed for dots on a coloured ground.
	Small, Ringed bool
	// Labels, if any, has a text for each point. One that would cover another text or a dot is left out.
	Labels []string
}

func (d Dots) cover(x, y *extent) { coverAll(d.Points, x, y) }

func (d Dots) style() draw.GlyphStyle {
	const largest, smallest, crowd = 3.2, 1.2, 20
	radius := min(max(crowd/math.Sqrt(float64(len(d.Points))), smallest), largest)
	if d.Small {
		radius = min(radius, 2.2)
	}
	style := draw.GlyphStyle{Color: d.Colour, Radius: vg.Length(radius), Shape: draw.CircleGlyph{}}
	if d.Ringed {
		style.Shape = ringed{}
	}
	return style
}

func (d Dots) paint(f *frame) {
	style := d.style()
	var taken []vg.Rectangle
	for _, p := range d.Points {
		if at, ok := f.at(p); ok && f.dot(style, at) && d.Labels != nil {
			corner := vg.Point{X: style.Radius, Y: style.Radius}
			taken = append(taken, vg.Rectangle{Min: at.Sub(corner), Max: at.Add(corner)})
		}
	}
	lettering := textStyle(smallText)
	for k, label := range d.Labels {
		at, ok := f.at(d.Points[k])
		if !ok || label == "" {
			continue
		}
		size, gap := vg.Point{X: lettering.Width(label), Y: smallText}, style.Radius+0.5
		for _, shift := range [...]vg.Point{{X: gap, Y: gap}, {X: -gap - size.X, Y: gap}, {X: gap, Y: -gap - size.Y}, {X: -gap - size.X, Y: -gap - size.Y}} {
			box := vg.Rectangle{Min: at.Add(shift), Max: at.Add(shift).Add(size)}
			if f.Contains(box.Min) && f.Contains(box.Max) && !slices.ContainsFunc(taken, func(r vg.Rectangle) bool { return overlap(r, box) }) {
				f.FillText(lettering, box.Min, label)
				taken = append(taken, box)
				break
			}
		}
	}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// dot draws a glyph and reports true, unless it would lie on an earlier one.
func (f *frame) dot(style draw.GlyphStyle, at vg.Point) bool {
	cell := [2]int{int(at.X), int(at.Y)}
	if f.dotted[cell] {
		return false
	}
	f.dotted[cell] = true
	f.DrawGlyphNoClip(style, at)
	return true
}

// ringed is a disc with a black rim.
type ringed struct{}

func (ringed) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	draw.CircleGlyph{}.DrawGlyph(c, style, at)
	c.SetColor(color.Black)
	style.Color = color.Black
	draw.RingGlyph{}.DrawGlyph(c, style, at)
}

// Uprights are dashed lines across a panel at each X within it, or short strokes if they are many.
type Uprights struct{ X []float64 }

// mostUprights is as many as leave the curves behind them legible.
const mostUprights = 30

func (Uprights) cover(_, _ *extent) {}

func (u Uprights) style() draw.LineStyle {
	return Line{Colour: Grey, Thin: true, Dashed: len(u.X) <= mostUprights}.style()
}

func (u Uprights) paint(f *frame) {
	style, top := u.style(), f.Max.Y
	if len(u.X) > mostUprights {
		top = f.Min.Y + tickLength*1.5
	}
	drawn := map[int]bool{}
	for _, x := range u.X {
		if at := f.X(f.x.place(x)); f.ContainsX(at) && !drawn[int(at/pixel)] {
			drawn[int(at/pixel)] = true
			f.StrokeLine2(style, at, f.Min.Y, at, top)
		}
	}
}

// Level is a faint line across a panel, if Y lies within it.
type Level struct{ Y float64 }

func (Level) cover(_, _ *extent) {}

func (l Level) paint(f *frame) {
	if at := f.Y(f.y.place(l.Y)); f.ContainsY(at) {
		f.StrokeLine2(Line{Colour: Faint, Thin: true}.style(), f.Min.X, at, f.Max.X, at)
	}
}

// Band tints a panel from Edge to its border on the side of Toward, which the panel reaches too.
type Band struct {
	Edge, Toward float64
	Label        string
}

func (b Band) cover(_, y *extent) {
	y.add(b.Edge)
	y.add(b.Toward)
}

func (b Band) paint(f *frame) {
	edge, border := f.Y(f.y.place(b.Edge)), f.Max.Y
	if b.Toward < b.Edge {
		border = f.Min.Y
	}
	f.FillPolygon(Wash, []vg.Point{{X: f.Min.X, Y: edge}, {X: f.Max.X, Y: edge}, {X: f.Max.X, Y: border}, {X: f.Min.X, Y: border}})
	f.StrokeLine2(Line{Colour: Grey, Thin: true}.style(), f.Min.X, edge, f.Max.X, edge)
	f.FillText(centred(textStyle(tickText)), vg.Point{X: f.Center().X, Y: (edge + border) / 2}, b.Label)
}

package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The measures of the keys, in points.
const (
	keyGap      = 10
	sampleWidth = 18
	entryHeight = 16
	barWidth    = 12
)

// key is what stands to the right of the panels.
type key interface {
	width() vg.Length
	// paint draws to the right of the panels' rectangle.
	paint(c draw.Canvas, panels vg.Rectangle)
}

func (f *Figure) key() key {
	if f.Bar == nil {
		return legend(f.Legend)
	}
	axis := Axis{Label: f.Bar.Label, Log: f.Bar.Log, Tight: true}
	return colourBar{newScale(axis, extent{f.Bar.Lo, f.Bar.Hi}, verticalSteps)}
}

type legend []Entry

func (l legend) width() (width vg.Length) {
	for _, entry := range l {
		width = max(width, keyGap+sampleWidth+labelGap+textStyle(tickText).Width(entry.Label))
	}
	return width
}

func (l legend) paint(c draw.Canvas, panels vg.Rectangle) {
	left := panels.Max.X + keyGap
	for k, entry := range l {
		y := panels.Max.Y - (vg.Length(k)+0.5)*entryHeight
		switch sample := entry.Sample.(type) {
		case Line:
			c.StrokeLine2(sample.style(), left, y, left+sampleWidth, y)
		case Uprights:
			c.StrokeLine2(sample.style(), left+sampleWidth/2, y-entryHeight/2.5, left+sampleWidth/2, y+entryHeight/2.5)
		case Dots:
			c.DrawGlyphNoClip(sample.style(), vg.Point{X: left + sampleWidth/2, Y: y})
		}
		c.FillText(beside(textStyle(tickText)), vg.Point{X: left + sampleWidth + labelGap, Y: y}, entry.Label)
	}
}

type colourBar struct{ *scale }

func (b colourBar) ticksWidth() (width vg.Length) {
	for _, tick := range b.ticks {
		width = max(width, textStyle(tickText).Width(tick.Label))
	}
	return barWidth + tickLength + labelGap + width
}

func (b colourBar) width() vg.Length { return keyGap + b.ticksWidth() + labelGap + 1.3*labelText }

func (b colourBar) paint(c draw.Canvas, panels vg.Rectangle) {
	bar := panels
	bar.Min.X = panels.Max.X + keyGap
	bar.Max.X = bar.Min.X + barWidth
	height := bar.Size().Y
	// Each shade reaches the top, so that no seam shows between two.
	for k, shade := range shades() {
		part := bar
		part.Min.Y += height * vg.Length(k) / shadeCount
		c.SetColor(shade)
		c.Fill(part.Path())
	}
	outline(c, bar)
	for _, tick := range b.ticks {
		if y := bar.Min.Y + vg.Length(tick.Value)*height; !tick.IsMinor() {
			c.StrokeLine2(frameStyle, bar.Max.X, y, bar.Max.X+tickLength, y)
			c.FillText(beside(textStyle(tickText)), vg.Point{X: bar.Max.X + tickLength + labelGap, Y: y}, tick.Label)
		}
	}
	upright := centred(textStyle(labelText))
	upright.Rotation = math.Pi / 2
	c.FillText(upright, vg.Point{X: bar.Min.X + b.ticksWidth() + labelGap + 0.6*labelText, Y: bar.Min.Y + height/2}, b.label)
}

var frameStyle = draw.LineStyle{Color: color.Black, Width: thinWidth}

func outline(c draw.Canvas, r vg.Rectangle) {
	c.SetLineStyle(frameStyle)
	c.Stroke(r.Path())
}

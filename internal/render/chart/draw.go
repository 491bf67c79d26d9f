package chart

import (
	"bytes"
	"context"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// The measures of a figure, in points. A PNG has 1008 × 648 pixels.
const (
	figureWidth, figureHeight = 7 * vg.Inch, 4.5 * vg.Inch
	dotsPerInch               = 144
	pixel                     = vg.Inch / dotsPerInch

	border, panelGap, labelGap, tickLength = 8, 6, 4, 4
	labelText, tickText, smallText         = 14, 12, 10

	// labelShare is the part of the height that the panels take at the least.
	labelShare = 0.78

	// The most steps between ticks.
	horizontalSteps, verticalSteps = 8, 8
)

// PNG draws the figure. Its error is that of ctx.
func (f *Figure) PNG(ctx context.Context) ([]byte, error) {
	return f.encode(ctx, vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(figureWidth, figureHeight), vgimg.UseDPI(dotsPerInch))})
}

func (f *Figure) encode(ctx context.Context, canvas vg.CanvasWriterTo) ([]byte, error) {
	f.draw(ctx, draw.New(canvas))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	return out.Bytes(), err
}

func (f *Figure) draw(ctx context.Context, page draw.Canvas) {
	page.SetColor(color.White)
	page.Fill(page.Path())
	key := f.key()
	area := draw.Crop(page, border, -border-key.width(), border, -border-vg.Length(len(f.Notes))*1.3*smallText)

	plots := f.plots(ctx)
	cells := f.arrange(plots, area)
	for k, p := range plots {
		p.Draw(cells[k])
	}
	last := len(plots) - 1
	panels := vg.Rectangle{Min: plots[last].DataCanvas(cells[last]).Min, Max: plots[0].DataCanvas(cells[0]).Max}
	key.paint(page, panels)
	remark := textStyle(smallText)
	remark.Color = Grey
	for k, note := range f.Notes {
		page.FillText(remark, vg.Point{X: panels.Min.X, Y: page.Max.Y - border - (vg.Length(k)+0.8)*1.3*smallText}, note)
	}
}

// arrange returns a cell for each plot, such that their frames are alike and in line.
func (f *Figure) arrange(plots []*plot.Plot, area draw.Canvas) []draw.Canvas {
	// insets holds the room that each plot takes around its frame.
	insets := make([]vg.Rectangle, len(plots))
	var left, right vg.Length
	height := area.Size().Y - panelGap*vg.Length(len(plots)-1)
	for k, p := range plots {
		inner := p.DataCanvas(area)
		insets[k] = vg.Rectangle{Min: inner.Min.Sub(area.Min), Max: area.Max.Sub(inner.Max)}
		left, right = max(left, insets[k].Min.X), max(right, insets[k].Max.X)
		height -= insets[k].Min.Y + insets[k].Max.Y
	}
	cells, top := make([]draw.Canvas, len(plots)), area.Max.Y
	for k, inset := range insets {
		cells[k] = draw.Crop(area, left-inset.Min.X, inset.Max.X-right, 0, 0)
		cells[k].Max.Y = top
		cells[k].Min.Y = top - inset.Max.Y - height/vg.Length(len(plots)) - inset.Min.Y
		top = cells[k].Min.Y - panelGap
	}
	return cells
}

// plots returns a plot of the unit square for each panel.
func (f *Figure) plots(ctx context.Context) []*plot.Plot {
	across, ups := noExtent(), make([]extent, len(f.Panels))
	for k, panel := range f.Panels {
		ups[k] = noExtent()
		for _, layer := range panel.Layers {
			layer.cover(&across, &ups[k])
		}
	}
	x := newScale(f.X, across, horizontalSteps)
	plots := make([]*plot.Plot, len(f.Panels))
	for k, panel := range f.Panels {
		y := newScale(panel.Y, ups[k], verticalSteps-2*(len(f.Panels)-1))
		p := plot.New()
		p.BackgroundColor = nil
		setAxis(&p.X, x)
		setAxis(&p.Y, y)
		// A label with an offset may be longer than its panel is high.
		if label, room := &p.Y.Label, labelShare*figureHeight/vg.Length(len(f.Panels)); label.TextStyle.Width(label.Text) > room {
			label.TextStyle.Font.Size *= room / label.TextStyle.Width(label.Text)
		}
		p.X.Tick.Label.YAlign -= 0.15 // clear of the ticks
		if k < len(f.Panels)-1 {
			p.X.Label.Text = ""
			p.X.Tick.Length, p.X.Tick.Marker = 2*tickLength, unlabelled(x.ticks)
		}
		p.Add(painter{ctx, panel, x, y})
		plots[k] = p
	}
	return plots
}

func setAxis(axis *plot.Axis, s *scale) {
	// The painter draws the whole frame, so the axis has no line of its own.
	axis.Min, axis.Max, axis.Padding, axis.Width = 0, 1, 0, 0
	axis.Tick.Marker, axis.Tick.LineStyle, axis.Tick.Length = plot.ConstantTicks(s.ticks), frameStyle, tickLength
	axis.Label.Text, axis.Label.Padding = s.label, labelGap
	for size, style := range map[vg.Length]*text.Style{tickText: &axis.Tick.Label, labelText: &axis.Label.TextStyle} {
		style.Font, style.Handler = textStyle(size).Font, textStyle(size).Handler
	}
}

// unlabelled returns the major ticks without their texts, which the library draws at half length.
func unlabelled(ticks []plot.Tick) (bare plot.ConstantTicks) {
	for _, tick := range ticks {
		if !tick.IsMinor() {
			bare = append(bare, plot.Tick{Value: tick.Value})
		}
	}
	return bare
}

// painter is the plot.Plotter of a panel.
type painter struct {
	ctx   context.Context
	panel Panel
	x, y  *scale
}

func (p painter) Plot(c draw.Canvas, _ *plot.Plot) {
	f := &frame{Canvas: c, x: p.x, y: p.y, dotted: map[[2]int]bool{}}
	for _, layer := range p.panel.Layers {
		if p.ctx.Err() != nil {
			return
		}
		layer.paint(f)
	}
	c.FillText(centred(textStyle(labelText)), c.Center(), p.panel.Message)
	outline(c, c.Rectangle)
}

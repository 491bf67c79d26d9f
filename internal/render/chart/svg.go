package chart

import (
	"context"
	"fmt"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// svgRepairs gives the library's one font some stand-ins, and its embedded PNGs their true type.
var svgRepairs = strings.NewReplacer(
	`style="font-family:Liberation Sans;`, `style="font-family:'Liberation Sans',Arial,Helvetica,sans-serif;white-space:pre;`,
	`href="data:image/jpg;`, `href="data:image/png;`,
)

// measuringCanvas notes the width of each text.
type measuringCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
}

func (c *measuringCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.widths = append(c.widths, face.Width(text))
	c.Canvas.FillString(face, at, text)
}

// SVG draws the figure, with its texts escaped. Its error is that of ctx.
func (f *Figure) SVG(ctx context.Context) ([]byte, error) {
	canvas := &measuringCanvas{Canvas: vgsvg.New(figureWidth, figureHeight)}
	drawn, err := f.encode(ctx, canvas)
	if err != nil {
		return nil, err
	}
	// Each text states its width, or a viewer with a wider font would run it into the next.
	parts := strings.SplitAfter(svgRepairs.Replace(string(drawn)), "<text ")
	out := []byte(parts[0])
	for k, part := range parts[1:] {
		out = fmt.Appendf(out, `textLength="%.2f" lengthAdjust="spacingAndGlyphs" %s`, canvas.widths[k].Points(), part)
	}
	return out, nil
}

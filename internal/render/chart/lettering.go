package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// The size of a raised or lowered sign, and its shift, in units of the font's size.
const scriptSize, raise, lower = 0.72, 0.38, -0.18

var (
	plainSigns   = []rune("0123456789−")
	raisedSigns  = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
	loweredSigns = []rune("₀₁₂₃₄₅₆₇₈₉")
)

// lettering sets one line of plain text. It draws raised and lowered signs as small plain ones, for
// the library's fonts lack ⁰, ⁹ and ⁻, and would show 10⁻²⁰ as 10².
type lettering struct{ text.Handler }

// stretch is a part of a line at one height.
type stretch struct {
	text  []rune
	shift vg.Length
}

func stretchesOf(line string) (stretches []stretch) {
	for _, sign := range line {
		var shift vg.Length
		if k := slices.Index(raisedSigns, sign); k >= 0 {
			sign, shift = plainSigns[k], raise
		} else if k := slices.Index(loweredSigns, sign); k >= 0 {
			sign, shift = plainSigns[k], lower
		}
		if len(stretches) == 0 || stretches[len(stretches)-1].shift != shift {
			stretches = append(stretches, stretch{shift: shift})
		}
		last := &stretches[len(stretches)-1]
		last.text = append(last.text, sign)
	}
	return stretches
}

func (l lettering) face(r stretch, whole font.Font) font.Face {
	if r.shift != 0 {
		whole.Size *= scriptSize
	}
	return l.Cache().Lookup(whole, whole.Size)
}

func (l lettering) Box(line string, whole font.Font) (width, height, depth vg.Length) {
	for _, r := range stretchesOf(line) {
		face := l.face(r, whole)
		width += face.Width(string(r.text))
	}
	extents := l.Extents(whole)
	return width, extents.Ascent, extents.Descent
}

// Draw puts a line where the library's plain handler would.
func (l lettering) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	if line == "" {
		return
	}
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Rotate(style.Rotation)
		sin, cos := math.Sincos(style.Rotation)
		at = vg.Point{X: at.Y*vg.Length(sin) + at.X*vg.Length(cos), Y: at.Y*vg.Length(cos) - at.X*vg.Length(sin)}
	}
	width, ascent, descent := l.Box(line, style.Font)
	at.X += vg.Length(style.XAlign) * width
	at.Y += vg.Length(style.YAlign)*(ascent+descent) - ascent + style.Font.Size
	for _, r := range stretchesOf(line) {
		face := l.face(r, style.Font)
		c.FillString(face, vg.Point{X: at.X, Y: at.Y + r.shift*style.Font.Size}, string(r.text))
		at.X += face.Width(string(r.text))
	}
}

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: plot.DefaultFont.Typeface, Variant: "Sans", Size: size},
		Handler: lettering{plot.DefaultTextHandler},
	}
}

// middle aligns the middle of a line's digits with its anchor, which the library's YCenter misses.
const middle = -0.4

func beside(style text.Style) text.Style {
	style.YAlign = middle
	return style
}

func centred(style text.Style) text.Style {
	style.XAlign, style.YAlign = text.XCenter, middle
	return style
}

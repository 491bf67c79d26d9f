package chart

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
)

// distinct starts with Okabe and Ito's colours for readers who are colour-blind, less their yellow.
var distinct = [...]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x22, 0x22, 0x22, 0xff}, {0x88, 0x22, 0x55, 0xff},
	{0x99, 0x99, 0x33, 0xff}, {0x5d, 0x3a, 0x9b, 0xff},
}

// Colours is how many colours Colour has before it repeats.
const Colours = len(distinct)

// Colour returns the colour of series k ≥ 0.
func Colour(k int) color.Color { return distinct[k%Colours] }

// shadeCount is few enough for the edges between shades to read as contour lines.
const shadeCount = 24

// shades rise evenly in lightness, so that they keep their order in grey.
var shades = sync.OnceValue(func() color.Palette {
	ramp, err := moreland.NewLuminance([]color.Color{
		color.NRGBA{0x30, 0x12, 0x58, 0xff}, color.NRGBA{0x35, 0x5c, 0x8c, 0xff}, color.NRGBA{0x22, 0x94, 0x8c, 0xff},
		color.NRGBA{0x6c, 0xc8, 0x5c, 0xff}, color.NRGBA{0xf0, 0xdc, 0x30, 0xff},
	})
	if err != nil {
		panic(err) // the colours above do not rise in lightness
	}
	return ramp.Palette(shadeCount).Colors()
})

// Shade returns the colour that stands for value on the bar.
func (b *Bar) Shade(value float64) color.Color { return shades()[b.level(value)] }

func (b *Bar) level(value float64) uint8 {
	place := (value/2 - b.Lo/2) / (b.Hi/2 - b.Lo/2)
	if b.logarithmic() {
		place = (math.Log(value) - math.Log(b.Lo)) / (math.Log(b.Hi) - math.Log(b.Lo))
	}
	if math.IsNaN(place) {
		return shadeCount / 2
	}
	return uint8(min(max(place*shadeCount, 0), shadeCount-1))
}

func (b *Bar) logarithmic() bool { return b.Log && spansDecade(b.Lo, b.Hi) }

// Package chart draws figures with gonum.org/v1/plot. It knows nothing of eigenvalues.
//
// Every value is mapped to the unit square before the library sees it, so that neither SI units nor
// a narrow cluster can upset its arithmetic, and what a pixel cannot show is left out, so that the
// cost of a figure is bounded by its size.
package chart

import "image/color"

// Figure is one or more panels, stacked over a common horizontal axis.
type Figure struct {
	X      Axis
	Panels []Panel
	// Legend stands to the right of the panels, unless Bar does.
	Legend []Entry
	Bar    *Bar
	// Notes are short remarks above the panels.
	Notes []string
}

// Axis describes a direction. Its range is that of the data.
type Axis struct {
	Label string
	// Log asks for a logarithmic scale; it is heeded if the data are positive and span a decade.
	Log bool
	// Whole keeps the ticks at whole numbers.
	Whole bool
	// Tight leaves no margin around the data.
	Tight bool
	// Noise is the error of the data. A spread within it is not magnified.
	Noise float64
	// Names, if any, take the place of the ticks at 0, 1, 2, …
	Names []string
}

// Panel is one frame. Its layers are drawn in their order.
type Panel struct {
	Y      Axis
	Layers []Layer
	// Message stands in the middle of a panel that has nothing to show.
	Message string
}

// Point is a place in the units of the data. One that is not finite is left out.
type Point struct{ X, Y float64 }

// Entry is a line of a legend. Sample is a Line, Uprights or Dots, of which only the style counts.
type Entry struct {
	Label  string
	Sample Layer
}

// Bar is a key to the colours of Shade from Lo to Hi.
type Bar struct {
	Label  string
	Lo, Hi float64
	Log    bool
}

// The colours of things that are not data.
var (
	Grey  = color.NRGBA{0x70, 0x70, 0x70, 0xff}
	Faint = color.NRGBA{0xd0, 0xd0, 0xd0, 0xff}
	Wash  = color.NRGBA{0xec, 0xec, 0xec, 0xff}
)

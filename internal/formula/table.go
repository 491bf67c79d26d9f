package formula

import "spps/internal/formula/spline"

// Interpolation says what a table is between its rows.
type Interpolation = spline.Interpolation

// The interpolations. The empty one is Linear.
const (
	Linear = spline.Linear
	Cubic  = spline.Cubic
	PCHIP  = spline.PCHIP
	Step   = spline.Step
)

// Extension says what a table is beyond its rows.
type Extension = spline.Extension

// The extensions. The empty one is NoExtension.
const (
	NoExtension = spline.NoExtension
	HoldEnds    = spline.HoldEnds
)

// RowError is a fault of one entry of a table's x.
type RowError = spline.RowError

// Table returns the function through the points (x[k], y[k]); [spline.New] states the rules. Unless it
// is extended, using it beyond the ends of x is an error that wraps ErrUncovered and calls the table by name.
func Table(name string, x []float64, y []complex128, how Interpolation, beyond Extension) (*Formula, error) {
	function, err := spline.New(name, x, y, how, beyond)
	if err != nil {
		return nil, err
	}
	return &Formula{function}, nil
}

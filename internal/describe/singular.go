package describe

import (
	"context"
	"time"

	"spps/internal/solver"
)

// SingularSet is where the problem is not analytic in λ, or has a continuum.
type SingularSet struct {
	// Cells cover its part in the plane that was asked for. Each holds the two ends of its real part, and then
	// those of its imaginary part.
	Cells [][4]float64 `json:"cells"`
}

const (
	// halvings makes a cell 1/256 of each side, a few pixels of a plot. Tuned.
	halvings = 8
	// mostCells ends the halving sooner. Tuned: it lets two curves cross the box, and an area gets coarser cells.
	mostCells = 600
	// timeShare ends it too, once this fraction of the time limit is spent. Tuned: the last halving may cost thrice
	// all before it, and a cell of a system on an infinite interval takes a millisecond.
	timeShare = 30
)

// cover returns equal cells that hold all of a box that is not shown to be clear.
func cover(ctx context.Context, box solver.Region, isClear func(context.Context, complex128, complex128) bool) [][4]float64 {
	cells := [][4]float64{}
	keep := func(c [4]float64) {
		if ctx.Err() == nil && !isClear(ctx, complex(c[0], c[2]), complex(c[1], c[3])) {
			cells = append(cells, c)
		}
	}
	began := time.Now()
	hasTime := func() bool {
		deadline, limited := ctx.Deadline()
		return !limited || time.Since(began) < deadline.Sub(began)/timeShare
	}
	keep([4]float64{box.Re[0], box.Re[1], box.Im[0], box.Im[1]})
	for k := 0; k < halvings && len(cells) <= mostCells && hasTime(); k++ {
		coarse := cells
		cells = [][4]float64{}
		for _, c := range coarse {
			re, im := 0.5*c[0]+0.5*c[1], 0.5*c[2]+0.5*c[3]
			for _, quarter := range [...][4]float64{{c[0], re, c[2], im}, {re, c[1], c[2], im}, {c[0], re, im, c[3]}, {re, c[1], im, c[3]}} {
				keep(quarter)
			}
		}
	}
	return cells
}

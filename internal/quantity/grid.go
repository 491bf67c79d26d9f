package quantity

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/quantity/quadrature"
	"spps/internal/solver"
)

// panelPhase is the radians, or the e-folds, of a mode across one panel. Derived: the Legendre coefficients of
// degree 30 of its square are then about J₃₀(9) = 8e-14.
const panelPhase = 9

// grid returns ends of panels that resolve the modes of some rows between lo and hi. It spans the stretch on
// which any mode can be seen.
func (c *computation) grid(rows []int, lo, hi float64) ([]float64, error) {
	var outline []solver.Stretch
	most := -1.0
	for _, row := range slices.Compact([]int{rows[0], rows[len(rows)-1]}) {
		stretches, err := c.modes.Outline(row)
		if err != nil {
			return nil, err
		}
		var phase float64
		for _, s := range stretches {
			phase += s.Phase
		}
		if phase > most {
			outline, most = stretches, phase
		}
	}
	shown := c.modes.Shown
	grid := shown[:]
	for _, s := range merged(outline) {
		grid = append(grid, s.Lo, s.Hi)
		width, parts := s.Hi-s.Lo, math.Ceil(s.Phase/panelPhase)
		from, to := max(1, math.Floor((lo-s.Lo)/width*parts)), min(parts-1, (hi-s.Lo)/width*parts)
		if to-from+float64(len(grid)-2*len(outline)) > float64(c.maxPanels()) {
			return nil, quadrature.ErrTooManyPanels
		}
		for k := from; k <= to; k++ {
			grid = append(grid, s.Lo+width*(k/parts))
		}
		// Within a high barrier, a mode is a layer at either side.
		grid = appendLayer(appendLayer(grid, s.Lo, s.Hi, s.Decay), s.Hi, s.Lo, s.Decay)
	}
	slices.Sort(grid)
	grid = slices.Compact(grid)

	// A strong drift presses the mode into a layer too.
	factors, err := c.factor.at(grid)
	for k := 1; k < len(factors); k++ {
		a, b := factors[k-1], factors[k]
		if rise := float64(b.exp-a.exp) * math.Ln2; a.value*b.value != 0 && num.Finite(a.value*b.value) {
			grid = appendLayer(appendLayer(grid, grid[k], grid[k-1], rise), grid[k-1], grid[k], -rise)
		}
	}
	slices.Sort(grid)
	return grid, err
}

// merged joins the short stretches of an outline, such as the solver has round a turning point. It overwrites that.
func merged(outline []solver.Stretch) []solver.Stretch {
	const mostJoined = 8 // tuned: the solver's panels also resolve the coefficients
	joined, count := outline[:0], 0
	for _, s := range outline {
		if n := len(joined) - 1; n >= 0 && count < mostJoined && joined[n].Hi == s.Lo && joined[n].Phase+joined[n].Decay+s.Phase+s.Decay <= panelPhase-1 {
			joined[n].Hi, joined[n].Phase, joined[n].Decay = s.Hi, joined[n].Phase+s.Phase, joined[n].Decay+s.Decay
			count++
		} else {
			joined, count = append(joined, s), 1
		}
	}
	return joined
}

// appendLayer adds points that crowd towards x, for a function that falls by some e-folds from there to other.
func appendLayer(grid []float64, x, other, efolds float64) []float64 {
	// Derived: after so many e-folds the square of a mode is below rounding, and the rest needs no help.
	const deepest = 8 * panelPhase
	for depth := float64(panelPhase); depth <= min(efolds/2, deepest); depth *= 2 {
		grid = append(grid, x+(other-x)*(depth/efolds))
	}
	return grid
}

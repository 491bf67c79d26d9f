package mesh

import (
	"math"

	"spps/internal/solver/panel"
)

// Outline is a staircase that stands for q/r. It places eigenvalues by the phase ∫ sqrt((λ r - q)/p),
// where Weyl's law alone would take the mean of a deep well for its floor.
type Outline struct {
	stairs []stair
	// Floor is the lowest stair.
	Floor   float64
	turning float64
}

// stair is a stretch with its q/r and its ∫ sqrt(r/p).
type stair struct{ level, turning float64 }

// Below fewestStairs panels each Gauss node is a stair. Beyond mostStairs the phase costs as much as a probe.
const fewestStairs, mostStairs = 8, 256

// NewOutline returns the outline of a mesh, or nil if its mean will do from the given height above it.
func NewOutline(m *Mesh[float64], height float64) *Outline {
	const shallow = 4 // such a well moves an eigenvalue by less than the gap to the next
	var depth float64
	for _, n := range m.roots {
		if n.Turning > 0 && !n.graded && n.kind != jointPanel {
			depth = max(depth, real(m.Mean)-n.Shift+n.Spread/n.Mass.R)
		}
	}
	if m.Roots > mostStairs || m.Singular() || !(depth > shallow*height) {
		return nil
	}
	o := &Outline{stairs: make([]stair, 0, min(len(m.roots), fewestStairs)*panel.Order), Floor: math.Inf(1)}
	for _, n := range m.roots {
		switch {
		case n.graded || n.kind == jointPanel:
		case n.kept == nil || len(m.roots) >= fewestStairs:
			o.add(n.Shift, n.Turning)
		default:
			for j, w := range &panel.Weights {
				o.add(n.kept.C[j]/n.kept.B[j], w*math.Sqrt(n.kept.A[j]*n.kept.B[j]))
			}
		}
	}
	return o
}

func (o *Outline) add(level, turning float64) {
	if turning > 0 {
		o.stairs, o.Floor, o.turning = append(o.stairs, stair{level, turning}), min(o.Floor, level), o.turning+turning
	}
}

// Level returns roughly eigenvalue n, given some λ below it.
func (o *Outline) Level(n int, below float64) float64 {
	// The phase is a power of the height, between the root for a box and the first for an oscillator.
	// A step that assumes the middle leaves at most a third of the error either way.
	const steps = 4
	height := max(below-o.Floor, math.Pow(float64(n+1)*math.Pi/o.turning, 2))
	for range steps {
		lambda, phase := o.Floor+height, 0.0
		for _, s := range o.stairs {
			if lambda > s.level {
				phase += s.turning * math.Sqrt(lambda-s.level)
			}
		}
		// An end takes a quarter turn more than a turning point does.
		wanted := float64(n) + 0.5
		for _, end := range [2]stair{o.stairs[0], o.stairs[len(o.stairs)-1]} {
			if lambda > end.level {
				wanted += 0.25
			}
		}
		if !(phase > 0) {
			break
		}
		ratio := wanted * math.Pi / phase
		height *= ratio * math.Sqrt(math.Sqrt(ratio))
	}
	return o.Floor + height
}

package paneltree

import (
	"math"

	"spps/internal/solver/gauss"
)

// Outline is a staircase that stands for q/r. It places eigenvalues by the phase ∫ sqrt((λ r - q)/p),
// where Weyl's law alone would take the mean of a deep well for its floor.
type Outline struct {
	stairs []stair
	// Floor is the lowest stair.
	Floor  float64
	length float64
	// open, unless it is nil, is the mesh whose tails add to the phase.
	open *Tree[float64]
}

// stair is a stretch with its q/r and its ∫ sqrt(r/p).
type stair struct{ potential, length float64 }

// Few panels are divided, down to their Gauss nodes, into about usualStairs stairs. Beyond mostStairs the phase costs
// as much as a probe. Both are tuned.
const usualStairs, mostStairs = 48, 256

// NewOutline returns the outline of a mesh, or nil if its mean will do from the given height above it.
func NewOutline(m *Tree[float64], height float64) *Outline {
	if m.Unbounded {
		if o := newOpenOutline(m); o != nil {
			return o
		}
	}
	const shallow = 4 // tuned: a well of so many heights moves an eigenvalue by less than the gap to the next
	depth := depthBelow(real(m.Mean), m.basePanels)
	// Above a well so deep, one probe at the mean would cut more panels than there are (tuned).
	const abyss = 1e6
	if (m.BasePanels > mostStairs || m.Singular()) && !(depth > abyss*height) || !(depth > shallow*height) {
		return nil
	}
	each := 1
	for each < gauss.Order && 2*each*m.BasePanels <= usualStairs {
		each *= 2
	}
	o := &Outline{stairs: make([]stair, 0, each*min(m.BasePanels, mostStairs)), Floor: math.Inf(1)}
	if o.addPanels(m.basePanels, each); len(o.stairs) == 0 {
		return nil
	}
	return o
}

// depthBelow returns about how far q/r falls below a level on some panels.
func depthBelow(level float64, panels []*node[float64]) (depth float64) {
	for _, n := range panels {
		if n.kind == groupPanel {
			depth = max(depth, depthBelow(level, n.parts))
		} else if n.LiouvilleLength > 0 && !n.Graded && n.kind != interfacePanel {
			depth = max(depth, level-n.Shift+n.Spread/n.L1Norm.R)
		}
	}
	return depth
}

// addPanels adds a number of stairs for each panel, which divides that of its nodes.
func (o *Outline) addPanels(panels []*node[float64], each int) {
	for _, n := range panels {
		switch {
		case n.kind == groupPanel:
			o.addPanels(n.parts, each)
		case n.Graded || n.kind == interfacePanel:
		case n.kept == nil || each == 1:
			o.add(n.Shift, n.LiouvilleLength)
		default:
			var a, b, c float64
			for j, w := range &gauss.Weights {
				if a, b, c = a+w*n.kept.A[j], b+w*n.kept.B[j], c+w*n.kept.C[j]; (j+1)*each%gauss.Order == 0 {
					o.add(c/b, math.Sqrt(a*b))
					a, b, c = 0, 0, 0
				}
			}
		}
	}
}

func (o *Outline) add(potential, length float64) {
	if length > 0 {
		o.stairs, o.Floor, o.length = append(o.stairs, stair{potential, length}), min(o.Floor, potential), o.length+length
	}
}

// Level returns roughly the eigenvalue that has so many half waves between fixed ends, given some λ below it;
// NaN if a few steps do not place it.
func (o *Outline) Level(halfWaves, below float64) float64 {
	if o.Open() {
		return o.openLevel(halfWaves, below)
	}
	// A guess within a twentieth of a gap is as good as any; both numbers are tuned.
	const steps, near = 10, 0.05 * math.Pi
	halfWaves = max(halfWaves, 1)
	wave := (halfWaves - 0.5) * math.Pi / o.length
	lo, hi := max(below-o.Floor, wave*wave), math.Inf(1)
	for height, step := lo, 0; step < steps; step++ {
		phase, wanted := o.phases(o.Floor+height, halfWaves)
		if phase < wanted {
			lo = height
		} else {
			hi = height
		}
		// The phase is about a power of the height, between the root for a box and the first for an
		// oscillator. A step that assumes the middle leaves a third of the error either way.
		ratio := wanted / phase
		if height *= ratio * math.Sqrt(math.Sqrt(ratio)); math.Abs(phase-wanted) < near*math.Sqrt(halfWaves) {
			return o.Floor + height
		}
		if !(height > lo && height < hi) {
			height = math.Sqrt(lo) * math.Sqrt(hi)
		}
	}
	return math.NaN()
}

// phases returns the phase at λ, and the one that such an eigenvalue would have there.
func (o *Outline) phases(lambda, halfWaves float64) (phase, wanted float64) {
	for _, s := range o.stairs {
		if lambda > s.potential {
			phase += s.length * math.Sqrt(lambda-s.potential)
		}
	}
	// An end takes a quarter turn more than a turning point does.
	wanted = (halfWaves - 0.5) * math.Pi
	for _, end := range [2]stair{o.stairs[0], o.stairs[len(o.stairs)-1]} {
		if lambda > end.potential {
			wanted += math.Pi / 4
		}
	}
	return phase, wanted
}

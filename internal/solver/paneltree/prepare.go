package paneltree

import (
	"math"

	"spps/internal/simd"
)

// mostParts is the most parts that a panel is cut into at once. One that needs more is so long that its
// halves may take the WKB series. Tuned.
const mostParts = 10

// Prepare cuts the panels for a search that will run from about lo to about hi. Left to themselves they
// are halved as λ rises, which builds three series for each one that the top of the range needs.
// It returns the λ up to which the power series then serve on every panel. Nothing but speed depends on it.
func Prepare(m *Tree[float64], lo, hi float64) (top float64) {
	p := preparation{m, lo, hi, math.Inf(1)}
	p.cut(m.basePanels, lo, hi)
	return p.top
}

type preparation struct {
	*Tree[float64]
	lo, hi, top float64
}

// cut prepares some panels, given the values of λ that no WKB series above them serves.
func (p *preparation) cut(nodes []*node[float64], lo, hi float64) {
	for _, n := range nodes {
		if n.kind != smoothPanel || p.Panels > storedPanels {
			if n.kind == smoothPanel || n.kind == groupPanel {
				p.top = min(p.top, n.Shift+n.Reach)
			}
			continue
		}
		from, to := lo, hi
		if nearest, furthest := n.Distances(from, to); p.wkbServesFrom(n, furthest, nearest/2) {
			if from, to = max(from, n.Shift-n.wkbOnset), min(to, n.Shift+n.wkbOnset); from >= to {
				p.top = math.Inf(-1)
				continue
			}
		}
		// The power series must serve until a whole batch has left that range.
		_, needed := n.Distances(from, to)
		_, whole := n.Distances(p.lo, p.hi)
		wave := math.Sqrt(needed) + simd.Width*math.Pi/p.LiouvilleLength
		if needed = min(wave*wave, whole); needed <= n.Reach {
			p.top = min(p.top, n.Shift+n.Reach)
			continue
		}
		if count := n.PartsFor(needed); n.parts == nil && count > 2 && count <= mostParts && !n.Graded && n.Divisible() {
			n.parts, _ = p.cutEvenly(n, int(count)) // a fault shows again when the parts are needed
		}
		if parts, err := p.split(n); err == nil {
			p.cut(parts, from, to)
		}
	}
}

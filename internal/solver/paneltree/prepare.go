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
	p.recutRuns()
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
		if count := math.Ceil(n.PartsFor(needed)); n.parts == nil && count > 2 && count <= mostParts && !n.Graded && n.Divisible() {
			n.parts, _ = p.cutEvenly(n, int(count)) // a fault shows again when the parts are needed
		}
		if parts, err := p.split(n); err == nil {
			p.cut(parts, from, to)
		}
	}
}

// A run is some adjacent base panels that must each be cut, for want of a WKB series. Cut one by one, each would
// round its number of parts up; cut as one, only the run does.

// longestRun is the most panels of a run. Tuned: the part that is then lost to rounding no longer counts.
const longestRun = 32

// recutRuns replaces each run by its parts, where that makes fewer of them.
func (p *preparation) recutRuns() {
	if p.Panels > storedPanels {
		return
	}
	var recut []*node[float64]
	var storage [longestRun]float64
	copied := 0
	for first := 0; first < len(p.basePanels); {
		counts := p.runAt(p.basePanels[first:], storage[:0])
		if parts := p.cutRun(p.basePanels[first:], counts); parts != nil {
			p.Panels, p.BasePanels = p.Panels-len(counts), p.BasePanels+len(parts)-len(counts)
			if first > 0 {
				parts = append(append(recut, p.basePanels[copied:first]...), parts...)
			}
			recut, copied = parts, first+len(counts)
		}
		first += max(len(counts), 1)
	}
	if recut != nil {
		p.basePanels = append(recut, p.basePanels[copied:]...)
	}
}

// runAt appends the number of parts, not rounded, of each panel of the run that starts some panels. No part is longer
// than either of the panels that it may lie across, so the coefficients are resolved on it too.
func (p *preparation) runAt(nodes []*node[float64], counts []float64) []float64 {
	for i, n := range nodes[:min(len(nodes), longestRun)] {
		if n.kind != smoothPanel || n.Graded || n.parts != nil || n.Segment != nodes[0].Segment {
			break
		}
		nearest, furthest := n.Distances(p.lo, p.hi)
		if furthest <= n.Reach || p.wkbServesFrom(n, furthest, nearest/2) {
			break
		}
		count, width := n.PartsFor(furthest), n.Hi-n.Lo
		if !(count >= 1 && count <= mostParts) || !n.Divisible() {
			break
		}
		if i > 0 {
			if before := nodes[i-1].Hi - nodes[i-1].Lo; nodes[i-1].Hi != n.Lo || max(before/counts[i-1], width/count) > min(before, width) {
				break
			}
		}
		counts = append(counts, count)
	}
	return counts
}

// cutRun returns the parts of a run, each with an equal share of the counts, or nil if that saves none. A fault
// shows again when the panels are cut one by one.
func (p *preparation) cutRun(run []*node[float64], counts []float64) []*node[float64] {
	var total, oneByOne float64
	for _, count := range counts {
		total, oneByOne = total+count, oneByOne+math.Ceil(count)
	}
	if !(math.Ceil(total) < oneByOne) {
		return nil
	}
	parts, at := p.store.parts.take(int(math.Ceil(total))), run[0].Span
	// The part that is being made ends in panel i, whose counts start at passed.
	i, passed, share := 0, 0.0, total/float64(len(parts))
	for k := range parts {
		end := share * float64(k+1)
		for ; i+1 < len(counts) && passed+counts[i] < end; i++ {
			passed += counts[i]
		}
		if at.Hi = run[i].Lo + (run[i].Hi-run[i].Lo)*((end-passed)/counts[i]); k == len(parts)-1 {
			at.Hi = run[len(counts)-1].Hi
		}
		var err error
		if parts[k], err = p.partNode(&at); err != nil {
			return nil
		}
		at.Lo = at.Hi
	}
	return parts
}

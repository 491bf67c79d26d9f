package paneltree

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/endpoint"
	"spps/internal/solver/gauss"
)

// Profile holds V = q/r at the nodes of a tree with real p and r, and at the samples of its tails. The least value of
// Re(tilt·V), for a complex number tilt, bounds the Rayleigh quotient of the problem with that potential.
type Profile struct {
	tree *Tree[complex128]
	// inner holds V on the base panels, and on the panels of each tail up to so many samples as covered says.
	inner   []endpoint.Potential
	covered [2]int
	tails   [2][]endpoint.Potential
}

const (
	// mostProfiled bounds the panels of a profile. Tuned: each has as many points as three levels of a survey.
	mostProfiled = 1024
	// steepestWeight is the factor by which r may vary on a panel. Tuned: a resolved r then has no zero near enough to
	// give q/r a feature that the nodes miss.
	steepestWeight = 16
)

// NewProfile returns that of a classified tree. It is nil if there is a continuum, an interface, a singular point or a
// stretch in normal form, or if r comes near to 0.
func NewProfile(m *Tree[complex128]) *Profile {
	if m.Continuum != nil || m.InNormalForm() || m.BasePanels > mostProfiled {
		return nil
	}
	p := &Profile{tree: m}
	for side, t := range m.tails {
		if t == nil {
			continue
		}
		var ok bool
		if p.tails[side], ok = t.Potentials(); !ok || t.Regular() {
			return nil
		}
	}
	if !p.add(m.basePanels) {
		return nil
	}
	return p
}

// add appends V on some panels, and reports whether they all have one.
//
// Between two nodes, and beyond the outer ones, a resolved function passes its values at the nodes by less than half the
// steps between them. So each step is continued that far both ways, by points of no length.
func (p *Profile) add(panels []*node[complex128]) bool {
	for _, n := range panels {
		switch {
		case n.kind == groupPanel:
			if !p.add(n.parts) {
				return false
			}
		case n.kind != smoothPanel && n.kind != uniformPanel || !(n.LiouvilleLength > 0):
			return false
		case n.kind == uniformPanel:
			p.inner = append(p.inner, endpoint.Potential{Value: n.Q / n.R, Length: n.LiouvilleLength})
		default:
			s, lightest, heaviest := p.tree.sampleOf(n), math.Inf(1), 0.0
			var before complex128
			p.inner = slices.Grow(p.inner, 3*gauss.Order)
			for j, w := range &gauss.Weights {
				r := real(s.B[j])
				v := num.Scale(1/r, s.C[j])
				if p.inner = append(p.inner, endpoint.Potential{Value: v, Length: w * math.Sqrt(math.Abs(r*real(s.A[j])))}); j > 0 {
					half := num.Scale(0.5, v-before)
					p.inner = append(p.inner, endpoint.Potential{Value: v + half}, endpoint.Potential{Value: before - half})
				}
				before, lightest, heaviest = v, min(lightest, math.Abs(r)), max(heaviest, math.Abs(r))
			}
			if !(heaviest < steepestWeight*lightest) {
				return false
			}
		}
	}
	return true
}

// lists returns all the points, each part of the interval once.
func (p *Profile) lists() [3][]endpoint.Potential {
	return [3][]endpoint.Potential{p.inner, p.tails[0][p.covered[0]:], p.tails[1][p.covered[1]:]}
}

// tilted returns Re(tilt·v).
func tilted(tilt, v complex128) float64 { return real(tilt)*real(v) - imag(tilt)*imag(v) }

// Lowest returns the V at the point where Re(tilt·V) is least. The samples of a tail may miss a lower one.
func (p *Profile) Lowest(tilt complex128) (v complex128) {
	least := math.Inf(1)
	for _, list := range p.lists() {
		for i := range list {
			if here := tilted(tilt, list[i].Value); here < least {
				least, v = here, list[i].Value
			}
		}
	}
	return v
}

// Floor returns a lower bound of Re(tilt·V), or false if none is shown. It resolves each tail out to where the samples lie
// higher by rise, and rise from there to the end.
func (p *Profile) Floor(tilt complex128, rise float64) (floor float64, ok bool) {
	level := tilted(tilt, p.Lowest(tilt)) + rise
	for side, list := range p.tails {
		needed := len(list) - 1
		for ; needed >= max(p.covered[side], 1); needed-- {
			if here := tilted(tilt, list[needed-1].Value); !(level <= here && here <= tilted(tilt, list[needed].Value)) {
				break
			}
		}
		if needed >= p.covered[side] && (needed+gauss.Order >= len(list) || !p.resolve(side, needed+1)) {
			return 0, false
		}
	}
	floor = tilted(tilt, p.Lowest(tilt))
	return floor, num.Finite(floor)
}

// resolve takes the panels of a tail in place of some of its samples, and reports whether it can.
func (p *Profile) resolve(side, samples int) bool {
	m, t := p.tree, p.tree.tails[side]
	// A fault shows again if the search needs these panels.
	panels, reached, err := m.extend(t, endpoint.WallAt(samples))
	if err != nil || m.InNormalForm() || len(panels) > mostProfiled {
		return false
	}
	known := t.reaching(p.covered[side]).panels
	if side == 0 {
		panels = panels[:len(panels)-known]
	} else {
		panels = panels[known:]
	}
	before := len(p.inner)
	if !p.add(panels) {
		p.inner = p.inner[:before]
		return false
	}
	p.covered[side] = reached.samples
	return true
}

// Phase returns ∫ sqrt((λ - Re(tilt·V)) r/p) over the places where that is real.
func (p *Profile) Phase(tilt complex128, lambda float64) (phase float64) {
	for _, list := range p.lists() {
		for i := range list {
			if height := lambda - tilted(tilt, list[i].Value); height > 0 {
				phase += list[i].Length * math.Sqrt(height)
			}
		}
	}
	return phase
}

// Level returns roughly the λ that has a phase, given the least Re(tilt·V) and a guess above it. It is NaN if a few steps do
// not place it.
func (p *Profile) Level(tilt complex128, phase, floor, guess float64) float64 {
	return levelByPhase(floor, math.Inf(1), guess-floor, func(lambda float64) (float64, float64) { return p.Phase(tilt, lambda), phase })
}

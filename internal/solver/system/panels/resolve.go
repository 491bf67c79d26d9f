package panels

import (
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
)

// termSampler is a resolver in either arithmetic.
type termSampler interface {
	// addSegment appends the panels of a segment to the mesh.
	addSegment(segment *mesh.Segment) error
	// sample sets the values of the mesh for a part of a panel.
	sample(at *mesh.Span)
}

// resolver is the mesh.Sink of a Mesh. It works in real arithmetic if all terms are real.
type resolver[T num.Scalar] struct {
	mesh    *Mesh
	mesher  *mesh.Mesher[T]
	sampled []*gauss.Values[T]
}

func newResolver[T num.Scalar](m *Mesh) *resolver[T] {
	m.termParts = simd.MatrixSize(1, 1, !num.IsReal[T]())
	m.values = make([]simd.Block, m.termParts*len(m.Terms))
	r, room := &resolver[T]{mesh: m, sampled: make([]*gauss.Values[T], len(m.Terms))}, make([]gauss.Values[T], len(m.Terms))
	for k := range room {
		r.sampled[k] = &room[k]
	}
	r.mesher = mesh.New(m.ctx, m.Layout, slices.Repeat([]complex128{1}, len(room)), r.sampled, m.limits.Panels, r)
	return r
}

func (r *resolver[T]) sample(at *mesh.Span) {
	r.mesher.SamplePart(at, r.sampled)
	r.setValues()
}

func (r *resolver[T]) setValues() {
	for k, values := range r.sampled {
		if block, isReal := any(values).(*gauss.Values[float64]); isReal {
			r.mesh.values[k] = *block
			continue
		}
		for j, value := range values {
			r.mesh.values[2*k][j], r.mesh.values[2*k+1][j] = real(num.Complex(value)), imag(num.Complex(value))
		}
	}
}

func (r *resolver[T]) addSegment(segment *mesh.Segment) error {
	if err := r.mesher.CheckConstants(segment); err != nil {
		return err
	}
	panel := Panel{Span: segment.Whole(), terms: make([]density, len(r.sampled)), constant: true}
	for k := range panel.terms {
		value, constant := r.mesher.Constant(segment, k)
		if !constant {
			return r.mesher.Resolve(panel.Span)
		}
		value = num.Scale(segment.Hi-segment.Lo, value)
		panel.terms[k] = density{mean: num.Complex(value), peak: num.Abs(value)}
	}
	return r.add(panel)
}

func (r *resolver[T]) add(panel Panel) error {
	m := r.mesh
	m.Panels = append(m.Panels, panel)
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if len(m.Panels)*len(m.Terms) > mostDensities {
		return fault.Refuse(fault.LimitExceeded, "equation", "the panels times the different coefficients pass the limit of %d; give tables fewer rows", mostDensities)
	}
	return r.mesher.Charge()
}

// mostDensities bounds the summaries of a mesh. Derived: they then take 128 MiB.
const mostDensities = 1 << 22

// mostKept bounds the densities whose values are kept. Tuned: beyond the cache it is as quick to sample them again.
const mostKept = 2048

// Negligible implements mesh.Sink.
func (*resolver[T]) Negligible(int) float64 { return 0 }

// Panel implements mesh.Sink.
func (r *resolver[T]) Panel(at mesh.Span, noise []float64) error {
	panel := Panel{Span: at, terms: make([]density, len(noise))}
	for k, values := range r.sampled {
		panel.terms[k] = density{num.Complex(values.Integral()), values.Peak(), noise[k]}
	}
	if len(r.mesh.Panels)*len(noise) < mostKept {
		r.setValues()
		panel.kept = slices.Clone(r.mesh.values)
	}
	return r.add(panel)
}

// sliverShare is the share of each term's integral that is left to the sliver at a singular point, which enters
// by its means alone. Derived: that is wrong by the product of two such shares.
const sliverShare = 1e-11

// Integrable implements mesh.Sink.
func (r *resolver[T]) Integrable(at mesh.Span, integrals []mesh.Integrals[T]) error {
	var levels []mesh.Span
	for len(levels)+1 < len(integrals[0].Value) && slices.ContainsFunc(integrals, func(of mesh.Integrals[T]) bool {
		return of.L1Norm[len(levels)] > sliverShare*of.L1Norm[0]
	}) {
		var level mesh.Span
		level, at = at.Peel()
		levels = append(levels, level)
	}
	sliver := Panel{Span: at, terms: make([]density, len(integrals)), constant: true}
	for k, of := range integrals {
		sliver.terms[k] = density{num.Complex(of.Value[len(levels)]), of.L1Norm[len(levels)], of.Uncertainty + of.Noise[len(levels)]}
	}
	if at.Lo == 0 {
		if err := r.add(sliver); err != nil {
			return err
		}
		slices.Reverse(levels)
	}
	for _, level := range levels {
		if err := r.mesher.Resolve(level); err != nil {
			return err
		}
	}
	if at.Lo == 0 {
		return nil
	}
	return r.add(sliver)
}

// SingularEnd implements mesh.Sink.
func (*resolver[T]) SingularEnd(_ mesh.Span, side mesh.Side) error {
	return fault.Refuse(fault.Unsupported, "equation", "the %s end is singular, since a coefficient over the leading one is not integrable there, and only an equation in Sturm–Liouville form may have such an end; end the interval a little sooner", side)
}

// densities returns those of a panel at its nodes. They may be overwritten by the next call.
func (m *Mesh) densities(p *Panel) []simd.Block {
	switch {
	case p.constant:
		for k, d := range p.terms {
			if simd.Fill(real(d.mean), &m.values[k*m.termParts]); m.termParts == 2 {
				simd.Fill(imag(d.mean), &m.values[2*k+1])
			}
		}
	case p.kept != nil:
		return p.kept
	default:
		m.terms.sample(&p.Span)
	}
	return m.values
}

// summarise sets the means and the peaks of a panel from its densities.
func (m *Mesh) summarise(p *Panel, densities []simd.Block) {
	for k := range p.terms {
		parts, d := densities[k*m.termParts:][:m.termParts], &p.terms[k]
		if d.mean, d.peak = complex((*gauss.Values[float64])(&parts[0]).Integral(), 0), peakOf(parts); len(parts) == 2 {
			d.mean += complex(0, (*gauss.Values[float64])(&parts[1]).Integral())
		}
	}
}

// peakOf bounds the modulus of a function at the nodes, given its real and any imaginary part.
func peakOf(parts []simd.Block) float64 {
	if len(parts) == 1 {
		return simd.Peak(parts)
	}
	return num.Abs(complex(simd.Peak(parts[:1]), simd.Peak(parts[1:])))
}

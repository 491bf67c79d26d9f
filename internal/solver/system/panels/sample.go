package panels

import (
	"math"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/mesh"
	"spps/internal/solver/system"
)

// Disc says about which λ a chain is expanded. Its series are in τ = (λ - Centre)/Unit, and hold for |τ| ≤ 1
// or, if Point is set, at the centre alone.
type Disc struct {
	Centre complex128
	Unit   float64
	Point  bool
}

// weight returns the coefficient of τ^order in λ^power.
func (d Disc) weight(power, order int) complex128 {
	if order > power || order < power && d.Centre == 0 {
		return 0
	}
	w := complex(1, 0)
	for k := range power {
		if k < order {
			w = num.Scale(d.Unit*float64(power-k)/float64(k+1), w)
		} else {
			w *= d.Centre
		}
	}
	return w
}

// Sample is A dx/ds on the nodes of a span, in powers of τ.
type Sample struct {
	// Powers holds the coefficients.
	Powers []simd.Matrix
	// peaks holds the greatest moduli of their entries, and doubts bounds of their errors in units of num.Eps.
	peaks, doubts [][]float64
	// unresolved says that the general part varies too fast for the nodes.
	unresolved bool

	mesh                  *Mesh
	disc                  Disc
	factors               []complex128
	terms, values, slopes []system.Nodes
	rounding              []float64
	general               func(lambda complex128, terms, values, slopes []system.Nodes, rounding []float64)
	places                []system.Place
}

// NewSample returns room for the samples of discs that are points, or of discs that are not.
func (m *Mesh) NewSample(point bool) *Sample {
	s, powers := &Sample{mesh: m, factors: make([]complex128, 0, 2*len(m.Entries))}, m.Degree+1
	if point {
		powers = 2
	}
	for range powers {
		s.Powers = append(s.Powers, m.Store.Matrix(m.Order, m.Order, point || !m.realTerms))
		s.peaks, s.doubts = append(s.peaks, make([]float64, m.Order*m.Order)), append(s.doubts, make([]float64, m.Order*m.Order))
	}
	if m.General != nil {
		s.general, s.places = m.General.Evaluator(), m.General.Places()
		s.terms, s.values, s.slopes = make([]system.Nodes, len(m.Terms)), make([]system.Nodes, len(s.places)), make([]system.Nodes, len(s.places))
		s.rounding = make([]float64, len(s.places))
	}
	return s
}

// SetDisc says for which λ the next samples are.
func (s *Sample) SetDisc(disc Disc) {
	s.disc, s.factors = disc, s.factors[:0]
	for _, e := range s.mesh.Entries {
		for order := range s.Powers {
			s.factors = append(s.factors, e.Factor*disc.weight(e.Power, order))
		}
	}
}

// Take samples a panel, or a part of one.
func (s *Sample) Take(p *Panel) error {
	m, n := s.mesh, s.mesh.Order
	switch {
	case p.constant:
		for k, values := range m.sampled {
			values.Fill(p.terms[k].mean)
		}
	case p.kept != nil:
		copy(m.values, p.kept)
	default:
		m.mesher.SamplePart(&p.Span, m.sampled)
	}
	for order := range s.Powers {
		clear(s.Powers[order].Data)
		clear(s.doubts[order])
	}
	for k, e := range m.Entries {
		for order, factor := range s.factors[k*len(s.Powers):][:len(s.Powers)] {
			if factor != 0 {
				s.add(order, e.Place, factor, m.sampled[e.Term])
				s.doubts[order][e.Row*n+e.Column] += num.Abs(factor) * (p.terms[e.Term].peak + p.terms[e.Term].noise/num.Eps)
			}
		}
	}
	if s.general != nil {
		s.addGeneral(p)
	}
	for order, a := range s.Powers {
		for k := range s.peaks[order] {
			if s.peaks[order][k] = 0; s.doubts[order][k] == 0 {
				continue
			}
			entry := a.Data[k*a.ColumnStep:]
			peak := simd.Peak(entry[:1])
			if a.Complex {
				peak = num.Abs(complex(peak, simd.Peak(entry[1:2])))
			}
			if s.peaks[order][k] = peak; !num.Finite(peak + s.doubts[order][k]) {
				return fault.Refuse(fault.Unresolved, "equation", "a coefficient has no finite value near x = %.6g for an eigenvalue of modulus %.6g; ask for a region nearer to 0, or change the units", p.Anchor+p.Middle(), max(num.Abs(s.disc.Centre), s.disc.Unit))
			}
		}
	}
	return nil
}

func (s *Sample) add(order int, at system.Place, factor complex128, values *system.Nodes) {
	a := &s.Powers[order]
	re := a.Re(at.Row, at.Column)
	if !a.Complex {
		for j, value := range values {
			re[j] += real(factor) * real(value)
		}
		return
	}
	im := a.Im(at.Row, at.Column)
	for j, value := range values {
		product := factor * value
		re[j], im[j] = re[j]+real(product), im[j]+imag(product)
	}
}

// generalTail is the size of the last Legendre coefficients, relative to the peak, up to which an entry of the
// general part is resolved. Derived: Gauss's rule is then wrong by about its square.
const generalTail = 1e-9

// addGeneral adds the entries that are no polynomials in λ. The disc is a point.
func (s *Sample) addGeneral(p *Panel) {
	m := s.mesh
	var jacobian gauss.Values[float64]
	if jacobian.Fill(p.Hi - p.Lo); p.Graded && !p.constant {
		rate := m.mesher.Place(&p.Span)
		jacobian.Scale(rate, (*gauss.Values[float64])(&m.mesher.Points))
	}
	for k, values := range m.sampled {
		for j, value := range values {
			s.terms[k][j] = complex(real(value)/jacobian[j], imag(value)/jacobian[j])
		}
	}
	s.general(s.disc.Centre, s.terms, s.values, s.slopes, s.rounding)
	s.unresolved = false
	widest := jacobian.Peak()
	for k, at := range s.places {
		for j, width := range jacobian {
			s.values[k][j], s.slopes[k][j] = num.Scale(width, s.values[k][j]), num.Scale(width, s.slopes[k][j])
		}
		s.add(0, at, 1, &s.values[k])
		s.add(1, at, complex(s.disc.Unit, 0), &s.slopes[k])
		var analysis gauss.Analysis[complex128]
		s.values[k].Analyze(&analysis)
		doubt := analysis.Peak + widest*s.rounding[k]/num.Eps
		s.unresolved = s.unresolved || !p.constant && analysis.Tail() > max(generalTail*analysis.Peak, mesh.ResolvedTail*doubt)
		s.doubts[0][at.Row*m.Order+at.Column] += doubt
		s.doubts[1][at.Row*m.Order+at.Column] += s.disc.Unit * s.slopes[k].Peak()
	}
}

// Part returns the part of a panel between two of so many even cuts.
func (p *Panel) Part(from, to, cuts int) Panel {
	part, share := *p, float64(to-from)/float64(cuts)
	at := func(cut int) float64 {
		switch s := float64(cut) / float64(cuts); {
		case cut == cuts:
			return p.Hi
		case p.Graded && !p.constant:
			return p.Lo * math.Pow(p.Hi/p.Lo, s)
		default:
			return p.Lo + s*(p.Hi-p.Lo)
		}
	}
	part.Lo, part.Hi, part.kept, part.terms = at(from), at(to), nil, make([]density, len(p.terms))
	for k, d := range p.terms {
		part.terms[k] = density{num.Scale(share, d.mean), share * d.peak, share * d.noise}
	}
	return part
}

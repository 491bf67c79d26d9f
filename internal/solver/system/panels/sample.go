package panels

import (
	"math"
	"slices"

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

	mesh *Mesh
	disc Disc
	// summands holds the multiples of terms that make up the coefficients, and used the entries of each that may not be 0.
	summands              []summand
	used                  [][]system.Place
	terms, values, slopes []system.Nodes
	rounding              []float64
	general               func(lambda complex128, terms, values, slopes []system.Nodes, rounding []float64)
	places                []system.Place
}

// summand is a multiple of a term in the coefficient of τ^order.
type summand struct {
	system.Place
	order, term int
	factor      complex128
	modulus     float64
}

// NewSample returns room for the samples of discs that are points, or of discs that are not.
func (m *Mesh) NewSample(point bool) *Sample {
	powers, entries := m.Degree+1, m.Order*m.Order
	if point {
		powers = 2
	}
	s := &Sample{Powers: make([]simd.Matrix, powers), peaks: make([][]float64, powers), doubts: make([][]float64, powers), used: make([][]system.Place, powers), mesh: m}
	for order := range powers {
		s.Powers[order] = m.Store.Matrix(m.Order, m.Order, point || !m.realTerms)
		s.peaks[order], s.doubts[order] = m.Store.Numbers(entries), m.Store.Numbers(entries)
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
	s.clear()
	s.disc, s.summands = disc, slices.Grow(s.summands[:0], len(s.mesh.Entries))
	n := s.mesh.Order
	for order := range s.Powers {
		// The peaks serve as marks of the places.
		marks := s.peaks[order]
		s.used[order] = slices.Grow(s.used[order][:0], len(s.mesh.Entries))
		use := func(at system.Place) {
			if marks[at.Row*n+at.Column] == 0 {
				marks[at.Row*n+at.Column], s.used[order] = 1, append(s.used[order], at)
			}
		}
		for _, e := range s.mesh.Entries {
			if factor := e.Factor * disc.weight(e.Power, order); factor != 0 {
				s.summands = append(s.summands, summand{e.Place, order, e.Term, factor, num.Abs(factor)})
				use(e.Place)
			}
		}
		for _, at := range s.places {
			use(at)
		}
	}
}

func (s *Sample) clear() {
	for order, used := range s.used {
		for _, at := range used {
			clear(s.Powers[order].Entry(at.Row, at.Column))
		}
		clear(s.peaks[order])
		clear(s.doubts[order])
	}
}

// Take samples a panel, or a part of one.
func (s *Sample) Take(p *Panel) error {
	m, n := s.mesh, s.mesh.Order
	densities := m.densities(p)
	s.clear()
	for k := range s.summands {
		e := &s.summands[k]
		simd.AddMultiple(s.Powers[e.order].Entry(e.Row, e.Column), e.factor, densities[e.term*m.termParts:][:m.termParts])
		s.doubts[e.order][e.Row*n+e.Column] += e.modulus * (p.terms[e.term].peak + p.terms[e.term].noise/num.Eps)
	}
	if s.general != nil {
		s.addGeneral(p, densities)
	}
	for order, used := range s.used {
		for _, at := range used {
			k := at.Row*n + at.Column
			if s.doubts[order][k] == 0 {
				continue
			}
			if s.peaks[order][k] = peakOf(s.Powers[order].Entry(at.Row, at.Column)); !num.Finite(s.peaks[order][k] + s.doubts[order][k]) {
				return fault.Refuse(fault.Unresolved, "equation", "a coefficient has no finite value near x = %.6g for an eigenvalue of modulus %.6g; ask for a region nearer to 0, or change the units", p.Anchor+p.Middle(), max(num.Abs(s.disc.Centre), s.disc.Unit))
			}
		}
	}
	return nil
}

// Scale expresses the sample in the components y/2^d.
func (s *Sample) Scale(d []int) {
	for order, used := range s.used {
		for _, at := range used {
			doubt := &s.doubts[order][at.Row*len(d)+at.Column]
			if *doubt == 0 || d[at.Row] == d[at.Column] {
				continue
			}
			factor, parts := math.Ldexp(1, d[at.Column]-d[at.Row]), s.Powers[order].Entry(at.Row, at.Column)
			*doubt *= factor
			for k := range parts {
				simd.Scale(factor, &parts[k], &parts[k])
			}
		}
	}
}

// add adds a multiple of some values to an entry, which is complex.
func (s *Sample) add(order int, at system.Place, factor float64, values *system.Nodes) {
	parts := s.Powers[order].Entry(at.Row, at.Column)
	for j, value := range values {
		parts[0][j], parts[1][j] = parts[0][j]+factor*real(value), parts[1][j]+factor*imag(value)
	}
}

// generalTail is the size of the last Legendre coefficients, relative to the peak, up to which an entry of the
// general part is resolved. Derived: Gauss's rule is then wrong by about its square.
const generalTail = 1e-9

// addGeneral adds the entries that are no polynomials in λ. The disc is a point.
func (s *Sample) addGeneral(p *Panel, densities []simd.Block) {
	m, jacobian := s.mesh, gauss.Values[float64](p.Jacobian())
	terms := simd.MatrixIn(densities, len(s.terms), 1, m.termParts == 2)
	for k := range s.terms {
		for j, width := range &jacobian {
			value := terms.At(k, 0, j)
			s.terms[k][j] = complex(real(value)/width, imag(value)/width)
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
		s.add(1, at, s.disc.Unit, &s.slopes[k])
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
		case p.geometric():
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

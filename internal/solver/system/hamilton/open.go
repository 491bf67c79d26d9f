package hamilton

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/simd"
	"spps/internal/solver/system"
	"spps/internal/solver/system/panels"
)

// A singular or infinite end leaves every position free, and gives the momenta as a function of them and of λ. That is a stiffness
// like any other in the count, as long as what was cut off has no eigenvalue of its own below λ.

// newOpenEnd returns the end of a closure. Its frame holds the positions alone.
func newOpenEnd(closure system.Closure, s *split) end {
	m := len(s.q)
	e := end{frame: [2]dense{newDense(2*m, m), newDense(2*m, m)}, free: upTo(m), closure: closure}
	for k, q := range s.q {
		e.frame[0][q][k] = exact(1)
	}
	return e
}

// openFrame is what the momenta of a closure add to Y at the left end, or to W at the right, with the sizes of its errors.
type openFrame struct{ value, size simd.Matrix }

// mostAsymmetry is the share of its terms by which a stiffness may fail to be Hermitian, beyond its errors. Tuned.
const mostAsymmetry = 1e-8

// loadOpenEnd sets the openFrame of a side at the λ of a sweep. Its error is ErrDoubt if the form does not vanish on it.
func (s *sweeper) loadOpenEnd(side int, ends *balancedEnds) error {
	n, m, closure := s.mesh.Order, len(s.q), s.structure.ends[side].closure
	out, d := &s.open[side], [...][]int{s.Chain.Start, s.Chain.End}[side]
	if out.value.Data == nil {
		out.value, out.size = simd.NewMatrix(n, m, s.frame.Complex), simd.NewMatrix(n, m, false)
	}
	var frame, sizes cmat.Matrix
	for lane, lambda := range s.lambdas[:s.width] {
		if lane == 0 || lambda != s.lambdas[lane-1] {
			if frame, sizes = s.momenta(closure, lambda, d); !s.isLagrangian(frame, sizes) {
				return ErrDoubt
			}
			if side == 1 {
				frame, sizes = s.timesForm(frame, -1), s.timesForm(sizes, 0)
			}
		}
		for i := range n {
			for j, unit := range ends.units[side] {
				exponent := (2*side-1)*d[i] - unit
				out.value.Set(i, j, lane, num.Ldexp(frame.At(i, j), exponent))
				out.size.Re(i, j)[lane] = math.Ldexp(real(sizes.At(i, j)), exponent)
			}
		}
	}
	return nil
}

// momenta returns those that a closure gives for unit positions, in their rows of y, and bounds of their errors in units of num.Eps.
// d balances the components.
func (s *sweeper) momenta(closure system.Closure, lambda complex128, d []int) (frame, sizes cmat.Matrix) {
	n, m := s.mesh.Order, len(s.q)
	rows, bounds := cmat.New(m, n), make([]float64, m*n)
	closure.At(lambda, rows.Data, make([]complex128, m*n), bounds)
	square := cmat.New(m, m)
	for i := range m {
		for k, p := range s.p {
			square.Row(i)[k] = num.Ldexp(rows.At(i, p), d[p])
		}
	}
	inverse := cmat.Factor(square, 0).Inverse()
	frame, sizes = cmat.New(n, m), cmat.New(n, m)
	for j, q := range s.q {
		for k, p := range s.p {
			for i := range m {
				frame.Row(p)[j] -= num.Ldexp(inverse.At(k, i)*rows.At(i, q), d[p])
			}
		}
		for i := range m {
			bound := bounds[i*n+q]
			for _, p := range s.p {
				bound += bounds[i*n+p] * num.Size(frame.At(p, j))
			}
			for k, p := range s.p {
				sizes.Row(p)[j] += complex(math.Ldexp(num.Size(inverse.At(k, i))*bound, d[p]), 0)
			}
		}
	}
	return frame, sizes
}

// timesForm returns factor·Ω times a matrix or, for the factor 0, the sizes of Ω times it.
func (s *sweeper) timesForm(frame cmat.Matrix, factor complex128) cmat.Matrix {
	out := cmat.New(frame.Rows, frame.Columns)
	for _, e := range s.form {
		weight := factor * e.value
		if factor == 0 {
			weight = complex(num.Size(e.value), 0)
		}
		for j, z := range frame.Row(e.Column) {
			out.Row(e.Row)[j] += weight * z
		}
	}
	return out
}

// isLagrangian reports whether Ω vanishes on unit positions with their momenta. It has no entry between two momenta.
func (s *sweeper) isLagrangian(momenta, sizes cmat.Matrix) bool {
	forces, errors := s.timesForm(momenta, 1).Picked(s.q), s.timesForm(sizes, 0).Picked(s.q)
	for _, e := range s.form {
		if i, j := slices.Index(s.q, e.Row), slices.Index(s.q, e.Column); i >= 0 && j >= 0 {
			forces.Row(i)[j] += e.value / 2
		}
	}
	for i := range s.q {
		for j := range i + 1 {
			terms := num.Size(forces.At(i, j)) + math.Sqrt(num.Size(forces.At(i, i))*num.Size(forces.At(j, j)))
			if !(num.Size(forces.At(i, j)-cmplx.Conj(forces.At(j, i))) <= mostAsymmetry*terms+slack*real(errors.At(i, j)+errors.At(j, i))) {
				return false
			}
		}
	}
	return true
}

// loadEnd sets out to Y at the left end or to W at the right, and loadEndSize to the sizes of their errors.
func (s *sweeper) loadEnd(out *simd.Matrix, side int, ends *balancedEnds) {
	simd.Weigh(out.Data, 1, ends.weights[side], s.powers[:], s.width)
	addBlocks(out, &s.open[side].value)
}

func (s *sweeper) loadEndSize(out *simd.Matrix, side int, ends *balancedEnds, moduli []simd.Block) {
	simd.Weigh(out.Data, 1, ends.sizes[side], moduli, s.width)
	addBlocks(out, &s.open[side].size)
}

func addBlocks(sum, m *simd.Matrix) {
	simd.AddTo(sum.Data[:len(m.Data)], m.Data)
}

// Guess estimates the μ of an index by Weyl's law.
func (s *Search) Guess(index int) float64 { return s.weyl.where(float64(index) + offCentre/2) }

// Limit keeps the search below a μ, and returns the number of eigenvalues there. It takes a chain for that μ alone, which is
// short even on the long tail of a state near the continuum.
func (s *Search) Limit(mu float64) (int, error) {
	var err error
	s.ceiling, err = s.probeAlone(mu)
	return s.ceiling.count, err
}

func (s *Search) probeAlone(mu float64) (probe, error) {
	chain, err := s.mesh.ChainAt(panels.Disc{Centre: complex(s.Sign()*mu, 0), Unit: num.Eps * s.weyl.scale})
	probes := []probe{{at: mu}}
	if err == nil {
		err = s.sweeper.sweep(chain, probes, withCount)
	}
	if err == nil && !num.Finite(probes[0].log) {
		err = ErrDoubt
	}
	return probes[0], err
}

// VanishesAt reports whether Φ tends to 0 at the edge of the continuum, which lies just above the Limit. With κ² the distance from
// the edge, Φ is there a constant, or a multiple of κ if a state is half-bound. So log Φ then rises by log 2 each time that κ is
// doubled. A long tail adds a multiple of κ to log Φ, which makes the rises unequal, and hides the state.
func (s *Search) VanishesAt(edge float64) (bool, error) {
	last := s.ceiling
	var rises [2]float64
	for k := range rises {
		next, err := s.probeAlone(edge - 4*(edge-last.at))
		if err != nil || next.count != last.count {
			return false, err
		}
		rises[k], last = next.log-last.log, next
	}
	// Tuned: halfway between the two cases, and half of what a tail that gives such a rise would show.
	return rises[0] > math.Ln2/2 && math.Abs(rises[1]-rises[0]) < math.Ln2/4, nil
}

// ExpectAbove keeps the guesses from a well below a μ. Next to a singular end an attractive pole would look like a deep one.
func (s *Search) ExpectAbove(mu float64) {
	for _, waves := range s.weyl.stretches {
		for k := range waves {
			waves[k].potential = max(waves[k].potential, mu)
		}
	}
}

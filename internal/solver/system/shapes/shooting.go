package shapes

import (
	"math/rand/v2"
	"slices"

	"spps/internal/fault"
	"spps/internal/simd"
	"spps/internal/solver/system/frames"
	"spps/internal/solver/system/panels"
)

// shooting holds the equations M(λ) x = 0 of multiple shooting at one λ, in factors:
//
//	L x₀ = 0,   xₖ₊₁ = Tₖ xₖ,   W x_N = 0.
//
// As in Godunov's method, xₖ = Yₖ cₖ + pₖ, where the orthonormal frame Yₖ spans the solutions of the left
// conditions and pₖ is orthogonal to it. Neither part is longer than xₖ, so each equation is met to within a
// rounding of its own node, however small the mode is there.
type shooting struct {
	mesh      *panels.Mesh
	evaluator *frames.Evaluator
	ends      *frames.Ends
	// size counts the components with the constants of tied conditions, and free the columns of a frame.
	size, free int

	real        bool
	left, right conditions
	steps       []transfer
	// frames holds Yₖ, with the R of Tₖ₋₁ Yₖ₋₁ = Yₖ R, and last the factors of W Y_N.
	frames []frame
	last   frame
	// pool is the storage of steps and frames, of which used has been given out.
	pool []complex128
	used int
}

// transfer is the matrix of a step and its derivative by λ, row after row.
type transfer struct{ value, slope []complex128 }

func newShooting(m *panels.Mesh) *shooting {
	return &shooting{mesh: m, evaluator: frames.NewEvaluator(m, true), ends: frames.NewEnds(m.Problem, true), size: m.Order + m.Tied, free: m.Order - m.Left}
}

// mostFactorBytes bounds the factors. Tuned: with the chains and the modes that are kept, all stays below 256 MiB.
const mostFactorBytes = 96 << 20

// take cuts entries from the pool, in which reserve has made room.
func (s *shooting) take(count int) []complex128 {
	s.used += count
	return s.pool[s.used-count : s.used : s.used]
}

// reserve makes room for the factors of a chain.
func (s *shooting) reserve(chain *panels.Chain) error {
	count := len(chain.Steps) * (s.size + s.free) * s.free
	for k, step := range chain.Steps {
		if k == 0 || step != chain.Steps[k-1] {
			count += 2 * s.mesh.Order * s.mesh.Order
		}
	}
	if 16*count > mostFactorBytes {
		return fault.Refuse(fault.LimitExceeded, "eigenfunctions", "the solutions turn or grow so often that one mode passes the limit of %d MiB; ask for lower eigenvalues, or for the eigenvalues alone", mostFactorBytes>>20)
	}
	if s.used = 0; count > len(s.pool) {
		s.pool = make([]complex128, min(count+count/2, mostFactorBytes/16))
	}
	return nil
}

// factorise sets up the equations at a λ that the chain serves.
func (s *shooting) factorise(chain *panels.Chain, lambda complex128, random *rand.Rand) error {
	if err := s.reserve(chain); err != nil {
		return err
	}
	lambdas, split := []complex128{lambda}, (s.size-s.free)*s.size
	s.ends.Load(chain, lambdas)
	values, slopes := s.ends.Rows()
	s.real = s.mesh.Real && imag(lambda) == 0
	values, slopes = s.cleaned(slices.Clone(values)), s.cleaned(slices.Clone(slopes))
	s.left, s.right = newConditions(values[:split], slopes[:split], s.size, random), newConditions(values[split:], slopes[split:], s.size, random)
	s.evaluator.Reset(chain, lambdas)
	s.steps, s.frames = s.steps[:0], append(s.frames[:0], s.left.adjoint.complement())
	var t transfer
	for k, step := range chain.Steps {
		if k%frames.StepsPerCheck == 0 && s.mesh.Context().Err() != nil {
			return s.mesh.Context().Err()
		}
		if k == 0 || step != chain.Steps[k-1] {
			s.evaluator.Load(step, true)
			t = transfer{s.entries(&s.evaluator.Value), s.entries(&s.evaluator.Slope)}
		}
		next := frame{s.size, s.free, s.take(s.size * s.free), s.take(s.free * s.free)}
		for c := range s.free {
			s.carry(next.column(c), t, s.frames[k].column(c))
		}
		next.factorise(random)
		s.steps, s.frames = append(s.steps, t), append(s.frames, next)
	}
	s.last = newFrame(s.free, s.free)
	for c := range s.free {
		multiply(s.last.column(c), s.right.values, s.frames[len(s.steps)].column(c))
	}
	s.last.factorise(random)
	return nil
}

// entries copies the first lane of a matrix.
func (s *shooting) entries(m *simd.Matrix) []complex128 {
	out := s.take(m.Rows * m.Columns)
	for k := range out {
		out[k] = m.At(k/m.Columns, k%m.Columns, 0)
	}
	return s.cleaned(out)
}

// cleaned drops the imaginary parts of a real problem. They are roundings, but would turn the phase of its modes.
func (s *shooting) cleaned(entries []complex128) []complex128 {
	for k := 0; s.real && k < len(entries); k++ {
		entries[k] = complex(real(entries[k]), 0)
	}
	return entries
}

// carry sets out to T x. The constants of tied conditions stay as they are.
func (s *shooting) carry(out []complex128, t transfer, x []complex128) {
	n := s.mesh.Order
	multiply(out[:n], t.value, x[:n])
	copy(out[n:], x[n:])
}

// solve sets z to the solution of M z = -M' x. For the mode x of an eigenvalue λ + μ that is x/μ, to first order.
// shares is scratch, with free components at each node.
func (s *shooting) solve(z, x, shares vector) {
	n, last := s.mesh.Order, len(s.steps)
	work, c := make([]complex128, s.size), make([]complex128, s.free)
	// Forwards, z gets the pₖ, and shares what each step adds along the frame.
	s.left.shift(z.at(0), x.at(0))
	z.exps[0] = rescale(z.at(0), x.exps[0])
	for k, t := range s.steps {
		p := z.at(k + 1)
		s.carry(p, t, z.at(k))
		multiply(work[:n], t.slope, x.at(k)[:n])
		exp := addScaled(p, z.exps[k], 1, work, rescale(work, x.exps[k]))
		s.frames[k+1].remove(p, shares.at(k+1))
		shares.exps[k+1], z.exps[k+1] = exp, rescale(p, exp)
	}
	residual := work[:s.free]
	multiply(residual, s.right.values, z.at(last))
	multiply(c, s.right.slopes, x.at(last))
	exp := addScaled(residual, z.exps[last], 1, c, rescale(c, x.exps[last]))
	for j := range c {
		c[j] = -dot(s.last.column(j), residual)
	}
	s.last.solve(c)
	// Backwards, c is cₖ.
	for k := last; ; k-- {
		exp = rescale(c, exp)
		clear(work)
		for j, share := range c {
			addMultiple(work, share, s.frames[k].column(j))
		}
		if z.exps[k] = addScaled(z.at(k), z.exps[k], 1, work, exp); k == 0 {
			return
		}
		exp = addScaled(c, exp, -1, shares.at(k), shares.exps[k])
		s.frames[k].solve(c)
	}
}

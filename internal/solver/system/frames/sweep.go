// Package frames evaluates the characteristic function of a system.
//
// Φ is the determinant of the right conditions on the solutions of the left ones. Those solutions are carried
// across the steps of a chain as a frame Y, which is made orthonormal after each step, since its columns would
// otherwise all turn into the fastest growing one. The volumes that this takes out are kept in an exponent, so Φ
// stays analytic. The right conditions are carried back in the same way, as rows W.
//
// Between any two steps Φ is a known multiple of det(W Y), so a change δT of one step changes it by that multiple
// of tr(adj(W T Y)·W δT Y). With the derivative of T that gives Φ', and with its rounding error the noise of Φ.
package frames

import (
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system/panels"
	"spps/internal/solver/zeros"
)

// keptBytes bounds the matrices that are kept from the way there to the way back. Tuned: beyond the cache it is
// quicker to sum their series again.
const keptBytes = 1 << 20

// Sweeper evaluates Φ on one mesh.
type Sweeper struct {
	mesh *panels.Mesh
	*Evaluator
	ends  *Ends
	ortho *Orthonormaliser
	// size is the number of components, with the constants of tied conditions, and free that of the columns of a frame.
	size, free int
	// frames holds the frame before each step and after the last, volumes what each lost in being made orthonormal, and
	// shares the SizeShares of that.
	frames, volumes, shares []simd.Block
	// matrices holds those of the steps, if keeps is set.
	matrices []simd.Block
	keeps    bool

	rows, next, product, adjugate, dual, changed       simd.Matrix
	frameSize, dualSize, changedSize, trace, traceSize simd.Matrix
	triangleSize, afterSize                            simd.Matrix
	// before and after are views of the frames on each side of a step.
	before, after simd.Matrix
	// flat holds dual, changed and their sizes, each as one column.
	flat      struct{ dual, changed, dualSize, changedSize simd.Matrix }
	adjugator adjugator
}

// NewSweeper returns one for a mesh.
func NewSweeper(m *panels.Mesh) *Sweeper {
	size, free, store := m.Order+m.Tied, m.Order-m.Left, m.Store
	s := &Sweeper{mesh: m, Evaluator: NewEvaluator(m, true), ends: NewEnds(m.Problem, true), ortho: NewOrthonormaliser(store, free, true), size: size, free: free, adjugator: newAdjugator(free)}
	for _, m := range [...]*simd.Matrix{&s.rows, &s.next, &s.dual, &s.changed} {
		*m = store.Matrix(size, free, true)
	}
	s.frameSize, s.dualSize, s.changedSize = store.Matrix(size, free, false), store.Matrix(size, free, false), store.Matrix(size, free, false)
	s.product, s.adjugate, s.trace, s.traceSize = store.Matrix(free, free, true), store.Matrix(free, free, true), store.Matrix(1, 1, true), store.Matrix(1, 1, false)
	s.triangleSize = store.Matrix(free, free, false)
	s.before, s.after, s.afterSize = s.rows, s.rows, store.Matrix(size, free, false)
	s.flat.dual, s.flat.changed, s.flat.dualSize, s.flat.changedSize = s.dual.Flat(), s.changed.Flat(), s.dualSize.Flat(), s.changedSize.Flat()
	return s
}

// frame returns the storage of frame k.
func (s *Sweeper) frame(k int) []simd.Block { return s.frames[k*len(s.rows.Data):][:len(s.rows.Data)] }

// sharesOf returns the SizeShares of frame k.
func (s *Sweeper) sharesOf(k int) *simd.Matrix {
	s.triangleSize.Data = s.shares[k*s.free*s.free:][:s.free*s.free]
	return &s.triangleSize
}

// place gives the matrix of step k its own storage, if they are kept for the way back.
func (s *Sweeper) place(k int) {
	if s.keeps {
		s.Value.Data, s.loaded = s.matrices[k*len(s.Slope.Data):][:len(s.Slope.Data)], nil
	}
}

// carry sets out to a step's matrix times a frame. The constants of tied conditions, below the matrix, stay as they are.
func carry(out, step, frame *simd.Matrix, mode simd.Mode, width int) {
	if out.Rows == step.Rows {
		simd.Multiply(out, step, frame, mode, width)
		return
	}
	simd.Multiply(out.View(0, 0, step.Rows, out.Columns), step, frame, mode, width)
	copy(out.Data[step.Rows*out.RowStep:], frame.Data[step.Rows*out.RowStep:])
}

// Sweep sets the samples of Φ, but for their Rate, at up to Lanes values of λ that the chain serves.
func (s *Sweeper) Sweep(chain *panels.Chain, lambdas []complex128, samples []zeros.Sample) error {
	s.ends.Load(chain, lambdas)
	for lane := range lambdas {
		samples[lane] = zeros.Sample{Value: 1}
	}
	if s.free > 0 {
		s.Reset(chain, lambdas)
		volume, err := s.forward()
		if err == nil {
			err = s.backward(&volume, samples)
		}
		if err != nil {
			return err
		}
	}
	for lane := range lambdas {
		g, of := &s.ends.Gain[lane], &samples[lane]
		of.Noise = Roundings * num.Eps * (num.Abs(g.Value)*of.Noise + g.Size*num.Abs(of.Value))
		of.Value, of.Slope, of.Exp = g.Value*of.Value, g.Value*of.Slope+g.Slope*of.Value, of.Exp+g.Exp
	}
	return nil
}

// forward fills in the frames. It returns the product of their volumes.
func (s *Sweeper) forward() (total Volume, err error) {
	steps, width := s.Chain.Steps, len(s.Lambdas)
	if blocks := (len(steps) + 1) * len(s.rows.Data); blocks > len(s.frames) {
		if err := CheckRoom(len(steps)+1, &s.rows); err != nil {
			return total, err
		}
		s.frames, s.volumes = s.mesh.Store.Blocks(blocks), s.mesh.Store.Blocks(len(steps)+1)
		s.shares = s.mesh.Store.Blocks((len(steps) + 1) * s.free * s.free)
	}
	blocks := len(steps) * len(s.Slope.Data)
	if s.keeps = blocks <= keptBytes/(8*Lanes) && !s.Chain.Repeats(); s.keeps && blocks > len(s.matrices) {
		s.matrices = s.mesh.Store.Blocks(blocks)
	}
	total.Fraction, s.after.Data = simd.Ones(), s.frame(0)
	copy(s.after.Data, s.ends.Start.Value.Data)
	for k := 0; ; k++ {
		s.volumes[k] = simd.Ones()
		s.ortho.Apply(&s.after, k == 0 || steps[k-1].Panels == nil, &s.volumes[k], width)
		s.ortho.SizeShares(s.sharesOf(k), width)
		simd.Combine(simd.Mul, &total.Fraction, &s.volumes[k], &total.Fraction)
		total.Normalise(width)
		if k == len(steps) {
			return total, nil
		}
		if k%StepsPerCheck == 0 && s.mesh.Context().Err() != nil {
			return total, s.mesh.Context().Err()
		}
		s.place(k)
		s.Load(steps[k], false)
		s.before.Data, s.after.Data = s.after.Data, s.frame(k+1)
		carry(&s.after, &s.Value, &s.before, simd.Plain, width)
	}
}

// backward carries the right conditions to the left end, and sums what each step adds to the slope and the noise.
func (s *Sweeper) backward(total *Volume, samples []zeros.Sample) error {
	steps, width, weight := s.Chain.Steps, len(s.Lambdas), total.Fraction
	// The rows are kept as columns. At the right end they are the conditions themselves.
	finish := &s.ends.Finish
	for i := range s.size {
		for c := range s.free {
			*s.rows.Re(i, c), *s.rows.Im(i, c) = *finish.Value.Re(c, i), *finish.Value.Im(c, i)
		}
	}
	s.match(&s.rows, &s.after)
	simd.Sizes(&s.afterSize, &s.after, width)
	simd.Multiply(&s.trace, new(s.product.Part(0, 0, 1, s.free)), new(s.adjugate.Part(0, 0, s.free, 1)), simd.Plain, width)
	for lane := range width {
		samples[lane].Value, samples[lane].Exp = num.Scale(weight[lane], s.trace.At(0, 0, lane)), total.Exp[lane]
	}
	// A change δW adds tr(adj·δW·Y), in which Y·adj takes the place of the dual frame.
	simd.Multiply(&s.dual, &s.after, &s.adjugate, simd.Plain, width)
	for i := range s.size {
		for c := range s.free {
			*s.changed.Re(i, c), *s.changed.Im(i, c), *s.changedSize.Re(i, c) = *finish.Slope.Re(c, i), *finish.Slope.Im(c, i), *finish.Size.Re(c, i)
		}
	}
	s.accumulate(s.size, &weight, samples)

	for k := len(steps); ; k-- {
		volume := simd.Ones()
		s.ortho.Apply(&s.rows, k == len(steps) || steps[k].Panels == nil, &volume, width)
		simd.Combine(simd.Div, &volume, &s.volumes[k], &volume)
		simd.Combine(simd.Mul, &weight, &volume, &weight)
		if k == 0 {
			break
		}
		if k%StepsPerCheck == 0 && s.mesh.Context().Err() != nil {
			return s.mesh.Context().Err()
		}
		if s.place(k - 1); s.keeps {
			s.loadDetails(steps[k-1])
		} else {
			s.Load(steps[k-1], true)
		}
		s.before.Data = s.frame(k - 1)
		carry(&s.next, &s.Value, &s.rows, simd.TransposeA, width)
		s.setDual(&s.next, &s.before)
		carry(&s.changed, &s.Slope, &s.before, simd.Plain, width)
		simd.Sizes(&s.frameSize, &s.before, width)
		carry(&s.changedSize, &s.Size, &s.frameSize, simd.Plain, width)
		if s.free > 1 {
			// To write the carried frame as Q R costs |Q||R|, which may be far more than a small entry itself.
			simd.Multiply(&s.changedSize, &s.afterSize, s.sharesOf(k), simd.Accumulate, width)
		}
		s.accumulate(s.Value.Rows, &weight, samples)
		s.rows.Data, s.next.Data = s.next.Data, s.rows.Data
		s.afterSize.Data, s.frameSize.Data = s.frameSize.Data, s.afterSize.Data
	}
	start := &s.ends.Start
	s.setDual(&s.rows, &start.Value)
	copy(s.changed.Data, start.Slope.Data)
	copy(s.changedSize.Data, start.Size.Data)
	s.accumulate(s.size, &weight, samples)
	return nil
}

// match sets the product of some rows and a frame, and its adjugate.
func (s *Sweeper) match(rows, frame *simd.Matrix) {
	simd.Multiply(&s.product, rows, frame, simd.TransposeA, len(s.Lambdas))
	s.adjugator.apply(&s.adjugate, &s.product, len(s.Lambdas))
}

// setDual sets the dual frame, whose entries are the derivatives of det(W Y) by those of the frame Y that meets the rows W.
// The product W Y is given as that of any rows and frame.
func (s *Sweeper) setDual(rows, frame *simd.Matrix) {
	s.match(rows, frame)
	simd.Multiply(&s.dual, &s.rows, &s.adjugate, simd.TransposeB, len(s.Lambdas))
}

// accumulate adds to the samples what the changed frame, in its first rows, and its error make of the dual one.
func (s *Sweeper) accumulate(rows int, weight *simd.Block, samples []zeros.Sample) {
	width := len(s.Lambdas)
	s.flat.dual.Rows = rows * s.free
	simd.Multiply(&s.trace, &s.flat.dual, &s.flat.changed, simd.TransposeA, width)
	simd.Sizes(&s.dualSize, &s.dual, width)
	simd.Multiply(&s.traceSize, &s.flat.dualSize, &s.flat.changedSize, simd.TransposeA, width)
	for lane := range width {
		samples[lane].Slope += complex(weight[lane]*s.trace.Data[0][lane], weight[lane]*s.trace.Data[1][lane])
		samples[lane].Noise += weight[lane] * s.traceSize.Data[0][lane]
	}
}

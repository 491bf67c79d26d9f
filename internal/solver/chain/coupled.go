package chain

import (
	"math"

	"spps/internal/num"
	"spps/internal/solver/transfer"
)

// Coupled evaluates det(T - σI) for the product T of a chain's steps, closed by a coupling.
//
// T is never formed. In a deep lattice its columns become parallel, and trace T - 2 is the small
// difference of huge numbers; where a gap closes, it is the square of a small one. Instead one
// solution s is carried along, and the other is written as β s plus a multiple of the unit vector
// across s, which the determinant fixes. That is a QR factorisation of T, each of whose roundings is
// a small change to one step.
type Coupled[T num.Scalar] struct {
	Chain[T]
	// Closing is K⁻¹ by rows, with determinant 1, for the condition (u, pu')(b) = σ K (u, pu')(a).
	Closing [4]T

	closing transfer.Summary[T]
	// leftFrames and rightFrames hold the frame at each node for the sweep from that end.
	leftFrames, rightFrames []frame[T]
	// Weight is, after Determinant, an upper estimate of |Slope| in which nothing cancels.
	Weight float64
}

// frame is a fundamental system at a node. One solution is the sweep s, which the chain holds; the
// other is along·s + det·across, where det is the determinant of the steps so far.
type frame[T num.Scalar] struct {
	along scaled[T]
	det   T
	// across has the Wronskian 1 with s. onward is across carried over the sweep's next step.
	across, onward State[T]
}

// scaled is value·2^exp.
type scaled[T num.Scalar] struct {
	value T
	exp   int
}

// over returns the number divided by 2^unit.
func (a scaled[T]) over(unit int) T { return num.Scale(num.Pow2(a.exp-unit), a.value) }

func (a scaled[T]) plus(b scaled[T]) scaled[T] {
	if a.value == 0 {
		return b
	}
	if b.value == 0 {
		return a
	}
	exp := max(a.exp, b.exp)
	return scaled[T]{a.over(exp) + b.over(exp), exp}
}

func (a scaled[T]) minus(b scaled[T]) scaled[T] { return a.plus(scaled[T]{-b.value, b.exp}) }

// across returns the state that is orthogonal to s in the product Inner and has the Wronskian 1 with
// it.
func across[T num.Scalar](s *State[T], impedance float64) State[T] {
	over := 1 / num.Re(Inner(s, s, impedance))
	return State[T]{num.Scale(over/impedance, num.Conj(s.V)), num.Scale(-over*impedance, num.Conj(s.U)), -s.Exp}
}

// determinant returns the determinant of a step and its derivative; only an interface's can differ from 1.
func determinant[T num.Scalar](s *transfer.Step[T]) (det, slope T) {
	if !s.Of.Varying {
		return 1, 0
	}
	return s.M[0]*s.M[3] - s.M[1]*s.M[2], s.D[0]*s.M[3] + s.M[0]*s.D[3] - s.D[1]*s.M[2] - s.M[1]*s.D[2]
}

// advance returns the frame at the far node of step i, where the sweep is s and has an impedance, from the one before it.
func (c *Coupled[T]) advance(from *frame[T], i int, s *State[T], impedance float64) frame[T] {
	part := from.det * Inner(s, &from.onward, impedance) * num.Inv(Inner(s, s, impedance))
	det, _ := determinant(&c.Steps[i])
	return frame[T]{along: from.along.plus(scaled[T]{part, from.onward.Exp - s.Exp}), det: from.det * det, across: across(s, impedance)}
}

// Close appends the closing step, unless that is the identity.
func (c *Coupled[T]) Close() {
	if step, needed := c.closingStep(); needed {
		Measure(&step, step.Of, c.Lambda)
		c.Steps = append(c.Steps, step)
	}
}

func (c *Coupled[T]) closingStep() (step transfer.Step[T], needed bool) {
	c.closing = transfer.Uniform(c.Closing[1], c.Closing[2], 0)
	c.closing.Gain = 1
	return transfer.Step[T]{M: c.Closing, Of: &c.closing}, c.Closing != [4]T{1, 0, 0, 1}
}

// sweep closes the chain and fills the frames, for the solutions that start as (0, 1) at each end.
func (c *Coupled[T]) sweep() {
	c.Close()
	c.Left, c.Right = End[T]{V: 1}, End[T]{V: 1}
	c.Sweep()
	n := len(c.Steps)
	c.leftFrames, c.rightFrames = num.Resize(c.leftFrames, n+1), num.Resize(c.rightFrames, n+1)
	c.leftFrames[0] = frame[T]{det: 1, across: State[T]{U: 1}}
	c.rightFrames[n] = c.leftFrames[0]
	var pair [2]State[T]
	for i := range n {
		Forward(c.Steps[i:i+1], c.leftFrames[i].across, pair[:])
		c.leftFrames[i].onward = pair[1]
		c.leftFrames[i+1] = c.advance(&c.leftFrames[i], i, &c.FromLeft[i+1], c.impedanceAfter(i))

		j := n - 1 - i
		backward(c.Steps[j:j+1], c.rightFrames[j+1].across, pair[:])
		c.rightFrames[j+1].onward = pair[0]
		c.rightFrames[j] = c.advance(&c.rightFrames[j+1], j, &c.FromRight[j], c.Impedance(j))
	}
}

// Determinant returns det(K⁻¹T - σI). It appends the closing step, and leaves the solution that
// starts as (0, 1) in FromLeft.
func (c *Coupled[T]) Determinant(sigma T) Characteristic[T] {
	c.sweep()
	n, unit := len(c.Steps), 0
	for i := range n + 1 {
		s, t := c.FromLeft[i].Exp, c.FromRight[i].Exp
		unit = max(unit, s-t, t-s, c.leftFrames[i].along.minus(c.rightFrames[i].along).exp+s+t)
	}

	// The derivative of the trace is a sum of weighted products ∫ r x y, one for each term of the
	// monodromy matrix.
	var trace, det T
	noise := errorSum[T]{lambda: c.Lambda, size: num.Abs(c.Lambda), before: c.sensitivity(0, sigma, unit)}
	for i := range n {
		step, a, b := c.Steps[i:i+1], &c.leftFrames[i], &c.rightFrames[i+1]
		s, t, along := c.FromLeft[i:], c.FromRight[i:], a.along.minus(b.along)
		trace += along.value*WeightedProduct(step, s, t, unit-along.exp) +
			a.det*WeightedProduct(step, []State[T]{a.across, a.onward}, t, unit) -
			b.det*WeightedProduct(step, s, []State[T]{b.onward, b.across}, unit)
		_, slope := determinant(&step[0])
		det += a.det * slope * b.det
		noise.add(&step[0], c.sensitivity(i+1, sigma, unit))
	}
	c.Weight = noise.weight
	return Characteristic[T]{
		Value: c.leftFrames[n].determinant(&c.FromLeft[n], sigma, unit), Slope: num.Scale(num.Pow2(-unit), det) - sigma*trace,
		Noise: noise.total(), Exp: unit,
	}
}

// determinant returns det(K⁻¹T - σI) over 2^unit, from the last frame and its sweep s.
// Near a double eigenvalue both
// factors of both products are small, so it keeps its relative accuracy.
func (f *frame[T]) determinant(s *State[T], sigma T, unit int) T {
	first := scaled[T]{f.det, 0}.minus(scaled[T]{sigma * s.V, s.Exp})
	second := scaled[T]{1, 0}.minus(scaled[T]{sigma * f.across.U, f.across.Exp})
	third := f.along.plus(scaled[T]{sigma * f.across.V, f.across.Exp})
	return scaled[T]{first.value * second.value, first.exp + second.exp}.
		minus(scaled[T]{sigma * s.U * third.value, s.Exp + third.exp}).over(unit)
}

// sensitivity returns the sizes of the entries of σN - I det T, where N is the monodromy matrix of the
// period that starts at node i. They say how much an error at that node changes the determinant, as
// the products of two solutions do for separated ends.
func (c *Coupled[T]) sensitivity(i int, sigma T, unit int) products {
	a, b, s, t := &c.leftFrames[i], &c.rightFrames[i], &c.FromLeft[i], &c.FromRight[i]
	along := a.along.minus(b.along)
	var n [4]T
	add := func(factor T, exp int, x, y *State[T]) {
		factor = num.Scale(num.Pow2(exp+x.Exp+y.Exp-unit), sigma*factor)
		n = [4]T{n[0] + factor*x.U*y.V, n[1] - factor*x.U*y.U, n[2] + factor*x.V*y.V, n[3] - factor*x.V*y.U}
	}
	add(along.value, along.exp, s, t)
	add(a.det, 0, &a.across, t)
	add(-b.det, 0, s, &b.across)
	det := num.Scale(num.Pow2(-unit), a.det*b.det)
	// The entries are themselves only known to a rounding of the identity.
	floor, impedance := num.Eps*num.Abs(det), c.impedanceAfter(len(c.Steps)-1)
	if i < len(c.Steps) {
		impedance = c.Impedance(i)
	}
	uu, vv := math.Max(num.Abs(n[1]), floor/impedance), math.Max(num.Abs(n[2]), floor*impedance)
	// A frame mixes u and pu', so it rounds each relative to the amplitude, however small it is itself.
	return products{uu: uu, vv: vv, uv: num.Abs(n[0]-det) + num.Abs(n[3]-det) + impedance*uu + vv/impedance}
}

package panels

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/system"
)

// Chain is the interval as a row of steps, for the λ of a disc.
type Chain struct {
	Disc
	// Steps may hold one step several times in a row, where the coefficients are constant.
	Steps []*Step
	// Start holds the exponents of the components at the left end, and End those at the right.
	Start, End []int
	// Complex says that the series have complex coefficients, and Terms is the length of the longest.
	Complex bool
	Terms   int

	numbers int
}

// Repeats reports whether the step in the middle is repeated, as those of constant coefficients are.
func (c *Chain) Repeats() bool {
	middle := len(c.Steps) / 2
	return middle > 0 && c.Steps[middle] == c.Steps[middle-1]
}

// Step is a matrix that acts on the balanced components y/2^Exponents. It is the transfer matrix of some panels,
// a jump, or a change of the exponents.
type Step struct {
	// Panels are empty unless it is the first. Of a step that is repeated, they hold the first part.
	Panels []Panel
	// Jump is the problem's own matrix, not yet balanced. Unless Terms is 0, the balanced matrix is a series in τ.
	Jump system.Matrix
	// Exponents hold after the step. Only a step without Panels or Jump changes them.
	Exponents []int
	// Weights holds, entry after entry, the Terms coefficients; a complex one takes two numbers. Sizes holds real
	// ones, which may be fewer, for a series in |τ| that bounds the rounding error, in units of num.Eps.
	Weights, Sizes []float64
	Terms          int
}

const (
	// mostGrowth bounds the exponent by which a solution grows or turns in a step. Tuned: the series then cancel
	// by a factor of ten at most. It is below π, so that no step has an eigenvalue of its own with clamped ends.
	mostGrowth = 3
	// mostFixedGrowth bounds that of A₀ alone, which F⁻¹ A F doubles. Tuned likewise.
	mostFixedGrowth = 2
	// mergedGrowth bounds that of merged panels. Derived: by Lyapunov's inequality they then have no such
	// eigenvalue, wherever in them the mass lies.
	mergedGrowth = 2
	// leastMerged is the number of panels from which they are merged. Tuned: fewer cost less to evaluate.
	leastMerged = 6
	// fewPanels is the number up to which they are not merged if on average leastMerged of them grow too much. Tuned: among
	// more, a run of short ones is worth looking for.
	fewPanels = 24
	// widestRescaling bounds the change of an exponent in one step. Derived: a determinant of 16 columns stays in range.
	widestRescaling = 40
	// mostNumbers bounds the coefficients of the chains that are kept. Derived: they take 96 MiB.
	mostNumbers = 12 << 20
	// evenCuts is the number of parts up to which a panel is cut in one go. Tuned: a longer one is halved first, since
	// its growth may differ between the halves.
	evenCuts = 6
)

// Conjugate is a pair of components in a symplectic form, with the binary logarithm of its entry.
type Conjugate struct {
	Position, Momentum int
	Log                float64
}

// builder makes one chain.
type builder struct {
	*Mesh
	*expander
	chain     *Chain
	exponents []int
	sizes     []float64
}

// build returns the chain of a disc.
func (m *Mesh) build(disc Disc) (*Chain, error) {
	if m.expander == nil {
		m.expander = newExpander(m.NewSample(m.General != nil))
	}
	m.expander.SetDisc(disc)
	b := builder{m, m.expander, &Chain{Disc: disc, Complex: m.expander.Powers[0].Complex}, make([]int, m.Order), make([]float64, m.Order*m.Order)}
	if err := b.start(); err != nil {
		return nil, err
	}
	from := 0
	for k, to := range m.afterJump {
		if err := b.addPanels(m.Panels[from:to]); err != nil {
			return nil, err
		}
		if from = to; b.append(b.jump(m.Jumps[k].Matrix), 1) != nil {
			return nil, b.tooLong()
		}
	}
	err := b.addPanels(m.Panels[from:])
	b.chain.End = b.exponents
	return b.chain, err
}

// start balances the interval as a whole.
func (b *builder) start() error {
	if b.chain.Point {
		b.wavesOf().sizes(b.chain.Centre, b.sizes)
	} else {
		b.bound(b.Panels, b.chain.reach(), b.sizes)
	}
	if slices.ContainsFunc(b.sizes, func(size float64) bool { return !num.Finite(size) }) {
		clear(b.sizes) // the panel at fault is named when it is sampled
	}
	b.balancer.Load(b.sizes)
	b.balancer.Fresh(b.exponents)
	for _, pair := range b.Conjugates {
		// The mean of a scaling and its dual under the form is as good as either.
		excess := func(c Conjugate) float64 { return float64(b.exponents[c.Position]+b.exponents[c.Momentum]) + c.Log }
		shift := int(math.Round((excess(pair) - excess(b.Conjugates[0])) / 2))
		b.exponents[pair.Position], b.exponents[pair.Momentum] = b.exponents[pair.Position]-shift, b.exponents[pair.Momentum]-shift
	}
	b.chain.Start = b.exponents
	return b.ctx.Err()
}

// bound sets sizes to bounds of the integrals of the moduli of the Entries over some panels, for |λ| ≤ radius.
func (m *Mesh) bound(panels []Panel, radius float64, sizes []float64) {
	m.peakSums = append(m.peakSums[:0], make([]float64, len(m.Terms))...)
	peaks := m.peakSums
	for k := range panels {
		for j, d := range panels[k].terms {
			peaks[j] += d.peak
		}
	}
	clear(sizes)
	for _, e := range m.Entries {
		size := num.Abs(e.Factor) * peaks[e.Term]
		if e.Power > 0 {
			size *= math.Pow(radius, float64(e.Power))
		}
		sizes[e.Row*m.Order+e.Column] += size
	}
}

// addPanels appends the steps of panels that hold no jump. It halves their number until they can be merged, or are too few or
// too long for that.
func (b *builder) addPanels(panels []Panel) error {
	if len(panels) < leastMerged || b.chain.Point {
		return b.addInTurn(panels)
	}
	if b.bound(panels, b.chain.reach(), b.sizes); num.Finite(slices.Max(b.sizes)) {
		b.balancer.Load(b.sizes)
		switch growth := b.balancer.Growth(b.exponents); {
		case growth <= mergedGrowth:
			b.rebalance()
			s, err := b.merge(panels)
			if err != nil {
				return err
			}
			return b.append(b.step(s, panels), 1)
		case len(panels) <= fewPanels && leastMerged*growth > mergedGrowth*float64(len(panels)):
			return b.addInTurn(panels)
		}
	}
	if err := b.addPanels(panels[:len(panels)/2]); err != nil {
		return err
	}
	return b.addPanels(panels[len(panels)/2:])
}

// addInTurn appends the steps of panels from left to right.
func (b *builder) addInTurn(panels []Panel) error {
	for len(panels) > 0 {
		count, err := b.addFirst(panels)
		if err != nil {
			return err
		}
		panels = panels[count:]
	}
	return nil
}

// addFirst appends the steps of the first of some panels or, if that is short, one step for as many as its projection
// can stand for. It returns the number of panels that it took.
func (b *builder) addFirst(panels []Panel) (count int, err error) {
	first := &panels[0]
	length, err := b.measure(first)
	if err != nil {
		return 0, err
	}
	if count = joinable(panels, (first.Hi-first.Lo)/length); count < 2 || b.chain.Point {
		return 1, b.addMeasured(first, length)
	}
	if b.projector == nil {
		b.projector = newProjector(b.Mesh)
	}
	for ; count > 1; count-- {
		whole := b.projector.project(panels[:count])
		if whole == nil {
			continue
		}
		if length, err = b.measure(whole); err != nil {
			return 0, err
		} else if length <= 1 {
			return count, b.addSample(panels[:count], 1)
		}
	}
	return 1, b.addPanel(first)
}

// merge multiplies the series of panels in pairs, so that rounding errors grow with the logarithm of their number.
func (b *builder) merge(panels []Panel) (s series, err error) {
	if len(panels) == 1 {
		if err = b.Take(&panels[0]); err != nil {
			return s, err
		}
		b.Sample.Scale(b.exponents)
		return b.expand(), b.ctx.Err()
	}
	if s, err = b.merge(panels[:len(panels)/2]); err != nil {
		return s, err
	}
	next, err := b.merge(panels[len(panels)/2:])
	if err != nil {
		return s, err
	}
	return b.join(s, next), nil
}

// addPanel appends the steps of one panel, which it cuts as far as is needed.
func (b *builder) addPanel(p *Panel) error {
	length, err := b.measure(p)
	if err != nil {
		return err
	}
	return b.addMeasured(p, length)
}

// addMeasured is addPanel for the panel that was measured last.
func (b *builder) addMeasured(p *Panel, length float64) (err error) {
	cuts := int(math.Ceil(min(length, evenCuts+1)))
	switch most := float64(b.mostSteps()); {
	case !(length > 1):
		return b.addSample([]Panel{*p}, 1)
	case length > most && (p.constant || length > evenCuts*most):
		return b.tooLong()
	case p.constant:
		cuts = int(math.Ceil(length))
		part := []Panel{p.Part(0, 1, cuts)}
		if _, err = b.measure(&part[0]); err != nil {
			return err
		}
		return b.addSample(part, cuts)
	case !p.Divisible():
		return fault.Refuse(fault.Unresolved, "equation", "the solutions vary too fast near x = %.12g to be followed in double precision; keep further from the singular set, or move the origin of x there", p.Anchor+p.Middle())
	case cuts > evenCuts:
		cuts = 2
	}
	for k := 0; k < cuts && err == nil; k++ {
		err = b.addPanel(new(p.Part(k, k+1, cuts)))
	}
	return err
}

// addSample appends so many times the step of the panel that was measured last, which stands for some panels.
func (b *builder) addSample(panels []Panel, times int) error {
	b.rebalance()
	b.Sample.Scale(b.exponents)
	return b.append(b.step(b.expand(), panels), times)
}

// measure samples a panel, and leaves it in the balancer. It returns its length, in units of the longest step.
func (b *builder) measure(p *Panel) (float64, error) {
	if err := b.Take(p); err != nil {
		return 0, err
	}
	copy(b.sizes, b.peaks[0])
	for k := 1; k < len(b.peaks) && !b.chain.Point; k++ {
		floats.Add(b.sizes, b.peaks[k])
	}
	b.balancer.Load(b.sizes)
	growth := b.balancer.Growth(b.exponents)
	length := growth / mostGrowth
	if !b.chain.Point && growth > mostFixedGrowth {
		b.fixedBalancer.Load(b.peaks[0])
		length = max(length, b.fixedBalancer.Growth(b.exponents)/mostFixedGrowth)
	}
	if b.unresolved {
		length = max(length, 2)
	}
	return length, b.ctx.Err()
}

// rebalance appends the changes of the exponents that the matrix in the balancer calls for.
func (b *builder) rebalance() {
	wanted := slices.Clone(b.exponents)
	if !b.balancer.Adjust(wanted) {
		return
	}
	for n := b.Order; !slices.Equal(wanted, b.exponents); {
		step, next := b.newStep(1, 1), slices.Clone(b.exponents)
		for i := range next {
			change := min(max(wanted[i]-next[i], -widestRescaling), widestRescaling)
			next[i], step.Sizes[i*(n+1)] = next[i]+change, math.Ldexp(1, -change)
			step.Weights[simd.MatrixSize(i, n+1, b.chain.Complex)] = step.Sizes[i*(n+1)]
		}
		b.exponents = next
		step.Exponents, b.chain.Steps = next, append(b.chain.Steps, step)
	}
}

// newStep returns one whose two series have so many terms, all 0.
func (b *builder) newStep(terms, sizeTerms int) *Step {
	entries := b.Order * b.Order
	numbers := b.Store.Numbers(entries*sizeTerms + simd.MatrixSize(entries, terms, b.chain.Complex))
	b.chain.Terms, b.chain.numbers = max(b.chain.Terms, terms), b.chain.numbers+len(numbers)
	return &Step{Terms: terms, Sizes: numbers[:entries*sizeTerms], Weights: numbers[entries*sizeTerms:]}
}

// step writes out the series of some panels, with the identity added, and releases it.
func (b *builder) step(s series, panels []Panel) *Step {
	// The later sizes are added to the last that is kept, since |τ| ≤ 1. Tuned: beyond the first third they are a few per cent.
	kept := min(s.terms, max(len(b.Powers), 1+(s.terms+2)/3))
	step := b.newStep(s.terms, kept)
	step.Panels = panels
	copy(step.Weights, s.weights)
	for k := range b.Order * b.Order {
		sizes, all := step.Sizes[k*kept:][:kept], s.sizes[k*s.terms:][:s.terms]
		for order, size := range all {
			sizes[min(order, kept-1)] += size
		}
	}
	for k := 0; k < b.Order*b.Order; k += b.Order + 1 {
		step.Weights[k*s.terms*s.parts]++
		step.Sizes[k*kept]++
	}
	b.release(s)
	return step
}

// jump returns the step of one. A polynomial is written out as a series, unless that would be used only once.
func (b *builder) jump(matrix system.Matrix) *Step {
	polynomial, ok := matrix.(system.Polynomial)
	if !ok || b.chain.Point || !b.chain.Complex && !b.Real {
		return &Step{Jump: matrix}
	}
	n, parts := b.Order, simd.MatrixSize(1, 1, b.chain.Complex)
	step := b.newStep(len(polynomial), len(polynomial))
	step.Jump = matrix
	for power, term := range polynomial {
		for entry, z := range term {
			for order := 0; order <= power && z != 0; order++ {
				at, value := entry*step.Terms+order, num.Ldexp(z, b.exponents[entry%n]-b.exponents[entry/n])*b.chain.weight(power, order)
				if step.Sizes[at], step.Weights[parts*at] = step.Sizes[at]+num.Size(value), step.Weights[parts*at]+real(value); b.chain.Complex {
					step.Weights[parts*at+1] += imag(value)
				}
			}
		}
	}
	return step
}

func (b *builder) append(step *Step, times int) error {
	if len(b.chain.Steps)+times > b.mostSteps() || b.chain.numbers > mostNumbers {
		return b.tooLong()
	}
	step.Exponents = b.exponents
	b.chain.Steps = slices.Grow(b.chain.Steps, times)
	for range times {
		b.chain.Steps = append(b.chain.Steps, step)
	}
	return nil
}

func (b *builder) mostSteps() int { return b.limits.Panels }

func (b *builder) tooLong() error {
	return fault.Refuse(fault.LimitExceeded, "", "for eigenvalues of modulus %.3g the solutions turn or grow so often that the steps pass their limit, of %d or %d MiB; ask for lower eigenvalues, or shorten the interval",
		max(num.Abs(b.chain.Centre), b.chain.Unit), b.mostSteps(), mostNumbers*8>>20)
}

package reference

// State is the value and the flux of a solution at one point.
type State struct{ U, PDU Number }

func (s State) neg() State { return State{s.U.neg(), s.PDU.neg()} }

// wronskian is |s| |t| sin(α - β), where α and β are the Prüfer angles, tan α = u / pu'.
func wronskian(s, t State) Number { return s.U.Mul(t.PDU).Sub(s.PDU.Mul(t.U)) }

// step carries every solution across a stretch of a layer.
type step struct {
	matrix [2][2]Number
	// In a real problem each solution has halfTurns or halfTurns + 1 zeros on the stretch.
	halfTurns int
}

func (t step) carry(s State) State {
	m := t.matrix
	return State{m[0][0].Mul(s.U).Add(m[0][1].Mul(s.PDU)), m[1][0].Mul(s.U).Add(m[1][1].Mul(s.PDU))}
}

// steps crosses the layer from left to right.
func (l Layer) steps(lambda Number) []step {
	p, q, r, ok := l.Constants()
	if !ok {
		return l.taylorSteps(lambda)
	}
	return []step{closedForm(Real(l.To).Sub(Real(l.From)), Complex(p), Complex(q).Sub(lambda.Mul(Complex(r))))}
}

// Constants returns the coefficients if all three are Constants.
func (l Layer) Constants() (p, q, r complex128, ok bool) {
	cp, okP := l.P.(Constant)
	cq, okQ := l.Q.(Constant)
	cr, okR := l.R.(Constant)
	return complex128(cp), complex128(cq), complex128(cr), okP && okQ && okR
}

// closedForm solves p u_xx = v u over a length h. With z = v h²/p, the zeros of every solution lie
// h π/√(-z) apart where z < 0, and there is at most one otherwise.
func closedForm(h, p, v Number) step {
	z := v.Mul(h.square()).Quo(p)
	c, s := coshSinhc(z)
	t := step{matrix: [2][2]Number{{c, s.Mul(h).Quo(p)}, {s.Mul(h).Mul(v), c}}}
	if z.sign() < 0 {
		halfTurns, _ := sqrt(z.neg()).Quo(pi).re.Int64()
		t.halfTurns = int(halfTurns)
	}
	return t
}

// state returns (-PDU(λ), U(λ)), which meets the condition.
func (c Condition) state(lambda Number) State {
	return State{horner(c.PDU, lambda).neg(), horner(c.U, lambda)}
}

func horner(coefficients []complex128, lambda Number) Number {
	sum := zero
	for k := len(coefficients) - 1; k >= 0; k-- {
		sum = sum.Mul(lambda).Add(Complex(coefficients[k]))
	}
	return sum
}

// Solution returns, at x, the solution that starts as (-PDU(λ), U(λ)) of the left condition. Like
// any shot from one end it is sensitive to λ where it decays to the right.
func (p Problem) Solution(lambda Number, x float64) State {
	s := p.Left.state(lambda)
	for _, l := range p.Layers {
		if l.From >= x {
			break
		}
		l.To = min(l.To, x)
		for _, t := range l.steps(lambda) {
			s = t.carry(s)
		}
	}
	return s
}

// Characteristic returns Φ(λ), the right condition applied to Solution.
func (p Problem) Characteristic(lambda Number) Number {
	_, b := p.Interval()
	return wronskian(p.Solution(lambda, b), p.Right.state(lambda))
}

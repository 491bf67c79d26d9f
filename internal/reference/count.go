package reference

// The count rests on the Prüfer angle θ, tan θ = u / pu', which passes a multiple of π at each zero
// of u, always upwards, and grows with λ. Where a condition holds λ with the self-adjoint sign, the
// angle that it prescribes moves through π as λ runs over the real line: upwards at the left end,
// downwards at the right one. So θ(b) minus the prescribed angle grows with λ, and is a multiple of
// π exactly at the eigenvalues.

// upper reports whether the angle lies in [0, π), modulo 2π.
func (s State) upper() bool { return s.U.sign() > 0 || s.U.sign() == 0 && s.PDU.sign() > 0 }

// upperClosed reports whether the angle lies in (0, π], modulo 2π.
func (s State) upperClosed() bool { return State{s.U, s.PDU.neg()}.upper() }

// shot is a solution on its way to the right, with the multiples of π that its angle has passed.
type shot struct {
	State
	passed int
}

// cross carries the shot over a layer. Each zero changes the half-plane, so parity settles which of
// the two numbers of zeros that a step allows is the true one.
func (s *shot) cross(l Layer, lambda Number) {
	for _, t := range l.steps(lambda) {
		next := t.carry(s.State)
		s.passed += t.halfTurns
		if odd := next.upper() != s.upper(); odd != (t.halfTurns%2 == 1) {
			s.passed++
		}
		s.State = next
	}
}

// meet returns how many multiples of π, from 0 on, θ(b) minus the angle of end has reached.
func (s *shot) meet(end State) int {
	here := s.State
	if !here.upper() {
		here = here.neg()
	}
	if !end.upperClosed() {
		end = end.neg()
	}
	if here.U.sign() != 0 && wronskian(here, end).sign() >= 0 {
		return s.passed + 1
	}
	return s.passed
}

// limit returns the direction of the condition's state as λ → -∞.
func (c Condition) limit() State {
	atZero, atOne := c.state(zero), c.state(one)
	descent := State{atZero.U.Sub(atOne.U), atZero.PDU.Sub(atOne.PDU)}
	if descent.U.sign() == 0 && descent.PDU.sign() == 0 {
		return atOne
	}
	return descent
}

// probe is what one shot tells about a value of λ.
type probe struct {
	lambda, phi Number
	// count is the number of eigenvalues up to lambda.
	count int
}

func (p Problem) probe(lambda Number) probe {
	s, end := shot{State: p.Left.state(lambda)}, p.Right.state(lambda)
	if s.upper() != p.Left.limit().upper() {
		s.passed++
	}
	if end.upperClosed() != p.Right.limit().upperClosed() {
		s.passed++
	}
	for _, l := range p.Layers {
		s.cross(l, lambda)
	}
	return probe{lambda, wronskian(s.State, end), s.meet(end) - p.countAtMinusInfinity()}
}

// countAtMinusInfinity is what the angle has passed however low λ is. In that limit a layer with
// weight brings the angle down to the last multiple of π, while one with r = 0 turns it as ever.
func (p Problem) countAtMinusInfinity() int {
	s := shot{State: p.Left.limit()}
	for _, l := range p.Layers {
		if r, constant := l.R.(Constant); constant && r == 0 {
			s.cross(l, zero)
		} else {
			s.State = State{zero, one}
		}
	}
	return s.meet(p.Right.limit())
}

// Count returns the number of eigenvalues up to λ. The problem must be real, with p > 0 and r ≥ 0,
// and its conditions free of λ or linear in it with the self-adjoint sign.
func (p Problem) Count(lambda float64) int { return p.probe(Real(lambda)).count }

package reference

import "math/cmplx"

// Network is a Problem with interfaces between its layers, and perhaps with coupled ends.
type Network struct {
	Problem
	// Joints[k], for k > 0, acts where layer k starts.
	Joints map[int]Joint
	// Coupling, if not nil, takes the place of Left and Right.
	Coupling *Coupling
}

// Coupling is the condition (u, pu')(b) = exp(i Phase) Matrix (u, pu')(a).
type Coupling struct {
	Matrix Matrix
	Phase  float64
}

// Fields poses the network as a request, short of its query.
func (n Network) Fields() Fields {
	fields := n.Problem.Fields()
	var interfaces []Fields
	for k, l := range n.Layers {
		if joint, ok := n.Joints[k]; ok {
			interfaces = append(interfaces, Fields{"x": l.From, "matrix": joint.formulas()})
		}
	}
	if interfaces != nil {
		fields["interfaces"] = interfaces
	}
	if c := n.Coupling; c != nil {
		delete(fields, "left")
		delete(fields, "right")
		fields["coupling"] = Fields{"matrix": Joint{c.Matrix}.formulas(), "phase": c.Phase}
	}
	return fields
}

// across carries solutions from the left end to the right one, in place.
func (n Network) across(lambda Number, states []State) {
	for k, l := range n.Layers {
		steps := l.steps(lambda)
		if joint, ok := n.Joints[k]; ok {
			steps = append([]step{joint.step(lambda)}, steps...)
		}
		for _, t := range steps {
			for j, s := range states {
				states[j] = t.carry(s)
			}
		}
	}
}

// monodromy returns the columns of the matrix T that carries (u, pu') from end to end.
func (n Network) monodromy(lambda Number) []State {
	columns := []State{{one, zero}, {zero, one}}
	n.across(lambda, columns)
	return columns
}

// Characteristic returns Φ(λ), which for coupled ends is det(T - exp(iθ) K).
func (n Network) Characteristic(lambda Number) Number {
	if n.Coupling == nil {
		shot := []State{n.Left.state(lambda)}
		n.across(lambda, shot)
		return wronskian(shot[0], n.Right.state(lambda))
	}
	k, phase := n.Coupling.Matrix, Real(n.Coupling.Phase)
	cos, sinc := coshSinhc(phase.square().neg())
	turn, columns := cos.Add(sinc.Mul(phase).Mul(Complex(1i))), n.monodromy(lambda)
	for j, s := range columns {
		columns[j] = State{s.U.Sub(turn.Mul(Complex(k[0][j]))), s.PDU.Sub(turn.Mul(Complex(k[1][j])))}
	}
	return wronskian(columns[0], columns[1])
}

// Zeros is Problem.Zeros for a network.
func (n Network) Zeros(guesses []complex128, scale float64) ([]Number, error) {
	return zerosOf(n.Characteristic, guesses, scale)
}

// Winding is Problem.Winding for a network.
func (n Network) Winding(c Contour) (int, error) {
	return sampler(func(t float64) sample { return n.sample(t, c(t)) }).winding()
}

func (n Network) sample(t float64, lambda complex128) sample {
	s, whole, determinant := sample{t: t}, Identity(), complex(1, 0)
	for k, l := range n.Layers {
		if joint, ok := n.Joints[k]; ok {
			m := joint.At(lambda)
			whole, determinant = m.Times(whole), determinant*m.determinant()
		}
		m, w := l.Transfer(lambda)
		whole, s.log, s.exponents = m.Times(whole), s.log+w, append(s.exponents, w)
	}
	if n.Coupling == nil {
		u, flux := whole.Apply(-roundedHorner(n.Left.PDU, lambda), roundedHorner(n.Left.U, lambda))
		s.log += cmplx.Log(roundedHorner(n.Right.U, lambda)*u + roundedHorner(n.Right.PDU, lambda)*flux)
		return s
	}
	// det(T - σK) = det T + σ² det K - σ tr(T adj K). Each layer has determinant 1, so det T is
	// that of the joints; taken from the entries of T it would cancel to nothing.
	k, turn := n.Coupling.Matrix, cmplx.Rect(1, n.Coupling.Phase)
	mixed := whole.Times(Matrix{{k[1][1], -k[0][1]}, {-k[1][0], k[0][0]}})
	s.log += cmplx.Log((determinant+turn*turn*k.determinant())*cmplx.Exp(-s.log) - turn*(mixed[0][0]+mixed[1][1]))
	return s
}

package algebra

import (
	"slices"

	"spps/internal/formula/eval"
	"spps/internal/formula/expr"
)

// Wave is Amplitude·exp(i Phase), with a real phase.
type Wave struct{ Amplitude, Phase *eval.Piece }

// mostWaves caps the terms of a sum of waves. Tuned: it admits the product of two sums of a few sines.
const mostWaves = 32

// Waves writes a piece as a sum of waves whose amplitudes do not oscillate. endless reports whether the
// argument of a sine or a cosine counts as a phase. Waves reports false if such a sine is used in anything
// but sums, products, whole powers and quotients by one wave.
func Waves(a *eval.Piece, endless func(argument *eval.Piece) bool) ([]Wave, bool) {
	if len(a.Nodes) > maxReadNodes {
		return nil, false
	}
	var e expansion
	e.b.Reset()
	z := e.b.Substitute(&expr.Function{Code: expr.Program(*a)}, expr.X)
	// sums holds the harmonics of each node that oscillates, and nil for any other.
	sums := make([][]harmonic, len(e.b.Nodes))
	of := func(u expr.Ref) []harmonic {
		if sums[u] == nil {
			return []harmonic{{amplitude: e.piece(u)}}
		}
		return sums[u]
	}
	for _, u := range e.b.Needed(z) {
		n := e.b.Nodes[u]
		first, second := n.Args[0], n.Args[1]
		switch oscillates := sums[first] != nil || sums[second] != nil; {
		case !oscillates && (n.Op == expr.OpSin || n.Op == expr.OpCos) && endless(e.piece(first)):
			sums[u] = e.sine(n.Op, first)
		case !oscillates:
			continue
		default:
			sums[u] = e.combined(&n, of(first), of(second))
		}
		if sums[u] == nil || len(sums[u]) > mostWaves || len(e.phases) > mostPhases {
			return nil, false
		}
	}
	if len(e.phases) == 0 {
		return []Wave{{a, e.piece(e.b.Constant(0))}}, true
	}
	var waves []Wave
	for _, h := range superposed(of(z.Re), 1i, of(z.Im)) {
		phase := e.b.Constant(0)
		for k, u := range e.phases {
			phase = e.b.Add(phase, e.b.Scale(float64(h.multiples[k]), u))
		}
		waves = append(waves, Wave{h.amplitude, e.piece(phase)})
	}
	return waves, true
}

// mostPhases caps the distinct arguments of sines that count as phases. Tuned, as mostWaves is.
const mostPhases = 8

// harmonic is a wave whose phase is a sum of whole multiples of those of an expansion.
type harmonic struct {
	amplitude *eval.Piece
	multiples [mostPhases + 1]int
}

// expansion is the state of Waves.
type expansion struct {
	b      expr.Builder
	phases []expr.Ref
}

func (e *expansion) piece(u expr.Ref) *eval.Piece {
	piece := eval.Piece(e.b.Extract(expr.Complex{Re: u}, nil))
	return &piece
}

// sine returns the two harmonics of the sine or the cosine of a phase.
func (e *expansion) sine(op expr.Op, phase expr.Ref) []harmonic {
	k := slices.Index(e.phases, phase)
	if k < 0 {
		k, e.phases = len(e.phases), append(e.phases, phase)
	}
	half := e.piece(e.b.Constant(0.5))
	pair := []harmonic{{amplitude: half}, {amplitude: half}}
	if op == expr.OpSin {
		pair[0].amplitude, pair[1].amplitude = Scaled(-1i, half), Scaled(1i, half)
	}
	pair[0].multiples[k], pair[1].multiples[k] = 1, -1
	return pair
}

// combined applies an operation to two sums of harmonics. It returns nil if the result is no such sum.
func (e *expansion) combined(n *expr.Node, a, b []harmonic) []harmonic {
	switch n.Op {
	case expr.OpAdd:
		return superposed(a, 1, b)
	case expr.OpSub:
		return superposed(a, -1, b)
	case expr.OpNeg:
		return superposed(nil, -1, a)
	case expr.OpMul:
		return modulated(a, b, Product, 1)
	case expr.OpDiv:
		if len(b) == 1 {
			return modulated(a, b, Quotient, -1)
		}
	case expr.OpHypot:
		// The modulus of one complex wave is that of its amplitude.
		if square := superposed(modulated(a, a, Product, 1), 1, modulated(b, b, Product, 1)); len(square) == 1 && square[0].multiples == (harmonic{}).multiples {
			z := e.b.Substitute(&expr.Function{Code: expr.Program(*square[0].amplitude)}, expr.X)
			return []harmonic{{amplitude: e.piece(e.b.Unary(expr.OpSqrt, z.Re))}}
		}
	case expr.OpIntegerPower:
		power := a
		for k := 1; k < int(min(n.Value, mostWaves)) && len(power) <= mostWaves; k++ {
			power = modulated(power, a, Product, 1)
		}
		if n.Value <= mostWaves {
			return power
		}
	}
	return nil
}

// superposed returns a + factor·b, without the harmonics that cancel. It is never nil.
func superposed(a []harmonic, factor complex128, b []harmonic) []harmonic {
	sum := append([]harmonic{}, a...)
	for _, h := range b {
		h.amplitude = Scaled(factor, h.amplitude)
		if k := slices.IndexFunc(sum, func(other harmonic) bool { return other.multiples == h.multiples }); k >= 0 {
			sum[k].amplitude = Sum(sum[k].amplitude, h.amplitude)
		} else {
			sum = append(sum, h)
		}
	}
	return slices.DeleteFunc(sum, func(h harmonic) bool {
		value, constant := h.amplitude.Constant()
		return constant && value == 0
	})
}

// modulated returns the product of two sums or, with Quotient and the sign -1, that of a and 1/b for one harmonic b.
func modulated(a, b []harmonic, operation func(a, b *eval.Piece) *eval.Piece, sign int) []harmonic {
	var terms []harmonic
	for _, h := range a {
		for _, other := range b {
			term := harmonic{operation(h.amplitude, other.amplitude), h.multiples}
			for k, multiple := range other.multiples {
				term.multiples[k] += sign * multiple
			}
			terms = append(terms, term)
		}
	}
	return superposed(nil, 1, terms)
}

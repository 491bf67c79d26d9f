package algebra

import (
	"math"
	"slices"

	"spps/internal/formula/expr"
	"spps/internal/num"
)

// maxSafeDegree is the highest power of x that is left to stand alone beside a factor that may offset it.
// Derived: it is in range up to 1e45, where the survey of an infinite end stops.
const maxSafeDegree = 6

// written is a power of a node, on its way into a product.
type written struct {
	z             expr.Complex
	power, degree float64 // the degree is that of z
}

// write makes the nodes of t.
func (s *simplifier) write(t term) expr.Complex {
	powers := make([]written, 0, len(t.factors)+1)
	for _, f := range t.factors {
		z := s.writeBase(f.base)
		if f.negated {
			z = s.b.Negative(z)
		}
		powers = append(powers, written{z, f.power, f.base.degree})
	}
	powers = s.restoreSinh(t, powers)
	t = s.absorbMagnitude(t, powers)
	powers = s.pairOffsetting(powers)
	if t.exponent != nil {
		powers = s.appendExponential(powers, *t.exponent)
	}
	// A complex coefficient comes last, so that both parts of the result share a real product.
	top, bottom := s.b.Number(1), s.b.Number(1)
	if imag(t.c) == 0 {
		top = s.b.Number(t.c)
	}
	for _, w := range powers {
		switch {
		case w.power > 0:
			top = s.b.Product(top, s.raise(w.z, w.power))
		case w.power < 0 && w.z.IsReal():
			bottom = s.b.Product(bottom, s.raise(w.z, -w.power))
		case w.power < 0:
			top = s.b.Product(top, s.raise(s.b.Quotient(s.b.Number(1), w.z), -w.power))
		}
	}
	z := s.b.Quotient(top, bottom)
	if imag(t.c) != 0 {
		z = s.b.Product(s.b.Number(t.c), z)
	}
	return z
}

func (s *simplifier) raise(z expr.Complex, power float64) expr.Complex {
	if z.IsReal() || power != math.Trunc(power) {
		return expr.Complex{Re: s.b.Raise(z.Re, power)}
	}
	return s.b.Pow(z, s.b.Number(complex(power, 0)))
}

func (s *simplifier) writeBase(b *base) expr.Complex {
	if b.kind != sum && b.kind != group {
		return expr.Complex{Re: b.node}
	}
	if b.written == nil {
		z := s.write(b.parts[0])
		for _, part := range b.parts[1:] {
			sign, join := complex(1, 0), s.b.Sum
			if real(part.c) < 0 {
				sign, join = -1, s.b.Difference
			}
			z = join(z, s.write(part.scaled(sign)))
		}
		b.written = &z
	}
	return *b.written
}

// restoreSinh writes tanh·cosh as sinh, which has no poles to spoil a bound. The powers are those of the
// factors of t.
func (s *simplifier) restoreSinh(t term, powers []written) []written {
	for i, f := range t.factors {
		if f.base.op != expr.OpTanh || f.negated {
			continue
		}
		j := slices.IndexFunc(t.factors, func(g factor) bool {
			return g.base.op == expr.OpCosh && g.power*f.power > 0 && g.base.parts[0].equals(f.base.parts[0])
		})
		if j >= 0 && math.Abs(powers[j].power) >= math.Abs(f.power) {
			powers[i].z.Re = s.b.Unary(expr.OpSinh, s.b.Nodes[f.base.node].Args[0])
			powers[j].power -= f.power
		}
	}
	return powers
}

// absorbMagnitude takes the power of 2 of t into its highest other power: 2⁻²⁰⁰⁰x²⁰⁰ is (x/1024)²⁰⁰. The
// powers are those of the factors of t. What is left joins the coefficient or the exponent, in the result.
func (s *simplifier) absorbMagnitude(t term, powers []written) term {
	at := slices.IndexFunc(t.factors, factor.isMagnitude)
	if at < 0 {
		return t
	}
	bits := powers[at].power
	powers[at].power = 0
	highest := &powers[at]
	for k := range powers {
		if math.Abs(powers[k].power) > math.Abs(highest.power) {
			highest = &powers[k]
		}
	}
	if highest.power != 0 {
		// A whole share is exact. Only under a power of thousands does it leave too much.
		share := (bits + math.Log2(num.Size(t.c))) / highest.power
		if math.Abs(highest.power) < normalBits {
			share = math.Round(share)
		}
		share = max(-normalBits, min(share, normalBits))
		highest.z = s.b.Product(s.b.Number(shifted(1, share)), highest.z)
		bits = math.FMA(-share, highest.power, bits)
	}
	if c := shifted(t.c, bits); t.exponent == nil || within(c, maxCoefficient) {
		t.c = c
	} else {
		t.exponent = new(s.add(*t.exponent, number(bits*math.Ln2)))
	}
	return t
}

// pairOffsetting writes high powers above and below the line as a power of a ratio that stays in range:
// x¹⁰⁰/(1 + x²)⁵¹ is (x²/(1 + x²))⁵⁰/(1 + x²).
func (s *simplifier) pairOffsetting(powers []written) []written {
	var above, below float64
	for _, w := range powers {
		above, below = above+max(w.power*w.degree, 0), below+max(-w.power*w.degree, 0)
	}
	if min(above, below) <= maxSafeDegree/2 {
		return powers
	}
	count := len(powers)
	for i := range count {
		for j := range count {
			u, v := &powers[i], &powers[j]
			if u.power <= 0 || v.power >= 0 || u.degree <= 0 || v.degree <= 0 {
				continue
			}
			m, n := max(1, math.Round(v.degree/u.degree)), max(1, math.Round(u.degree/v.degree))
			if shared := math.Floor(min(u.power/m, -v.power/n)); shared >= 1 {
				u.power, v.power = u.power-shared*m, v.power+shared*n
				powers = append(powers, written{s.b.Quotient(s.raise(u.z, m), s.raise(v.z, n)), shared, m*u.degree - n*v.degree})
			}
		}
	}
	return powers
}

// appendExponential appends exp(e), or takes it into a high power that it may offset: x⁹e⁻ˣ is (x·exp(-x/9))⁹.
func (s *simplifier) appendExponential(powers []written, e term) []written {
	for k, w := range powers {
		if w.power*w.degree > maxSafeDegree && w.power > 1 && !e.isComplex() {
			share := s.b.Exp(s.write(e.withCoefficient(over(e.c, complex(w.power, 0)))))
			powers[k].z = s.b.Product(w.z, share)
			return powers
		}
	}
	return append(powers, written{z: s.b.Exp(s.write(e)), power: 1})
}

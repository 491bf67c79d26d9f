package shapes

import (
	"math"
	"math/cmplx"
	"slices"

	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/simd"
	"spps/internal/solver/gauss"
	"spps/internal/solver/system/panels"
)

// Form is the inner product in which the members of a cluster are orthonormal.
type Form struct {
	// Symplectic, unless it is nil, says that the problem is linear in λ and self-adjoint, but perhaps for tied ends. It holds the rows of the
	// constant skew-Hermitian J for which J (A - a) is Hermitian, where the drift a is the mean of the real parts
	// of the diagonal of A. The product is then ±∫ exp(-2∫a) y* J ∂A/∂λ z dx, with like terms from the jumps and the
	// conditions that hold λ.
	Symplectic []complex128
	// Unknowns serve otherwise: the product is ∫ Σ conj(yⱼ) zⱼ dx over these components.
	Unknowns []int
}

// gram holds the inner products of some modes.
type gram struct {
	*Set
	layout  *layout
	members []*mode
	entries [][]complex128
	// drifts holds ∫a up to each node.
	drifts []float64
}

// orthonormalise recombines the members of a group, each with those before it. The factors at hand must be theirs.
func (s *Set) orthonormalise(chain *panels.Chain, c *layout, members []mode) error {
	g := gram{Set: s, layout: c, drifts: make([]float64, len(c.exponents))}
	for k := range members {
		if !members[k].repeats {
			g.members, g.entries = append(g.members, &members[k]), append(g.entries, make([]complex128, len(members)))
		}
	}
	if len(g.members) < 2 || s.form.Symplectic == nil && s.form.Unknowns == nil {
		return nil
	}
	if err := g.addIntegrals(chain); err != nil {
		return err
	}
	if s.form.Symplectic != nil {
		g.addMasses(chain)
	}
	if g.oblique() {
		return nil
	}
	// This is Cholesky's factorisation, which leaves the shares of the earlier members in each row.
	sign := complex(math.Copysign(1, real(g.entries[0][0])), 0)
	for j, m := range g.members {
		shares := g.entries[j]
		for i := range j + 1 {
			left := sign*cmplx.Conj(shares[i]) - dot(g.entries[i][:i], shares)
			if i < j {
				shares[i] = left / g.entries[i][i]
				m.nodes.add(-shares[i], g.members[i].nodes)
			} else if shares[j] = complex(math.Sqrt(real(left)), 0); !(real(left) > 0) {
				return fault.Refuse(fault.Unresolved, "eigenfunctions", "the modes of the cluster at %.6g could not be made orthonormal, since their weight vanishes or changes sign; ask for the eigenvalues alone", m.Value)
			}
		}
		m.nodes.scale(1/shares[j], 0)
	}
	return s.mesh.Context().Err()
}

// oblique reports whether two members overlap by more than their errors explain, as they may under tied conditions
// that are not self-adjoint. A combination of them would then be no mode.
func (g *gram) oblique() bool {
	for j, b := range g.members {
		for i, a := range g.members[:j] {
			overlap := num.Abs(g.entries[j][i]) / math.Sqrt(num.Abs(g.entries[i][i])) / math.Sqrt(num.Abs(g.entries[j][j]))
			if overlap*num.Abs(a.Value-b.Value) > inseparableGap*(a.Error+b.Error) {
				return true
			}
		}
	}
	return false
}

// balancedForm returns J in the components of a node.
func (g *gram) balancedForm(node int) []complex128 {
	d, form := g.layout.exponents[node], slices.Clone(g.form.Symplectic)
	for k := range form {
		form[k] = num.Ldexp(form[k], d[k/len(d)]+d[k%len(d)])
	}
	return form
}

// addIntegrals integrates by Gauss's rule on every panel.
func (g *gram) addIntegrals(chain *panels.Chain) error {
	n, count, p := g.mesh.Order, len(g.members), g.picard
	// Each row of values holds a member, and each column of weighted the weight times one.
	values, weighted, sums := simd.NewMatrix(count, n, true), simd.NewMatrix(n, count, true), simd.NewMatrix(count, count, true)
	form, weight, states := simd.NewMatrix(n, n, true), simd.NewMatrix(n, n, true), newVector(count, n)
	var drift float64
	for _, l := range g.layout.segments {
		for node := l.node; node < l.node+l.count; node++ {
			for k, m := range g.members {
				if !l.inner {
					copy(states.at(k), m.nodes.at(node))
				}
				p.setLambda(m.lambda)
				if err := p.cross(l.panel, g.layout.exponents[node], states.at(k)); err != nil {
					return err
				}
				copy(states.at(k), p.end)
				for j := range p.y.Data {
					simd.Scale(math.Ldexp(1, m.nodes.exps[node]), &p.y.Data[j], &values.Data[2*n*k+j])
				}
			}
			if node == l.node {
				g.setWeight(&weight, &form, &l)
			}
			drift = g.damp(&values, drift)
			g.drifts[node+1] = drift
			simd.Multiply(&weighted, &weight, new(values.Transposed()), simd.Plain, gauss.Order)
			simd.Multiply(&sums, &values, &weighted, simd.Conjugate|simd.Accumulate, gauss.Order)
			if err := g.mesh.Context().Err(); err != nil {
				return err
			}
		}
	}
	for k, step := range chain.Steps {
		if len(step.Panels) == 0 {
			g.drifts[k+1] = g.drifts[k]
		}
	}
	for i, row := range g.entries {
		for j := range count {
			row[j] = complex(onNodes(sums.Re(i, j)).Integral(), onNodes(sums.Im(i, j)).Integral())
		}
	}
	return nil
}

// damp multiplies values by exp(-∫a) on the panel that was sampled last. It takes ∫a up to its left end, and returns
// that up to its right.
func (g *gram) damp(values *simd.Matrix, before float64) float64 {
	if g.form.Symplectic == nil {
		return 0
	}
	rate, integral := simd.NewMatrix(1, 1, false), simd.NewMatrix(1, 1, false)
	for i := range g.mesh.Order {
		simd.Combine(simd.Add, rate.Re(0, 0), g.picard.Powers[0].Re(i, i), rate.Re(0, 0))
	}
	simd.Scale(1/float64(g.mesh.Order), rate.Re(0, 0), rate.Re(0, 0))
	panels.Integrate(&integral, &rate)
	factors := integral.Re(0, 0)
	for j, drift := range factors {
		factors[j] = math.Exp(-before - drift)
	}
	for k := range values.Data {
		simd.Combine(simd.Mul, &values.Data[k], factors, &values.Data[k])
	}
	return before + onNodes(rate.Re(0, 0)).Integral()
}

// setWeight sets the matrix of the product times dx/ds on the panel of a segment, which was sampled last. form is scratch.
func (g *gram) setWeight(weight, form *simd.Matrix, l *segment) {
	if g.form.Symplectic == nil {
		jacobian := l.panel.Jacobian()
		for _, j := range g.form.Unknowns {
			simd.Scale(math.Ldexp(1, 2*g.layout.exponents[l.node][j]), &jacobian, weight.Re(j, j))
		}
		return
	}
	for k, entry := range g.balancedForm(l.node) {
		simd.Fill(real(entry), &form.Data[2*k])
		simd.Fill(imag(entry), &form.Data[2*k+1])
	}
	simd.Multiply(weight, form, &g.picard.Powers[1], simd.Plain, gauss.Order)
}

// addMasses adds y* J ∂z/∂λ for the change of z that each jump and the left conditions call for, and subtracts it
// for the right conditions.
func (g *gram) addMasses(chain *panels.Chain) {
	n, factors := g.mesh.Order, g.shooting
	change, weighted := make([]complex128, factors.size), make([]complex128, n)
	add := func(from, to int, sign float64, changeOf func(change, z []complex128)) {
		form, factor := g.balancedForm(to), complex(sign*math.Exp(-2*g.drifts[to]), 0)
		for j, z := range g.members {
			changeOf(change, z.nodes.at(from))
			if multiply(weighted, form, change[:n]); length(weighted) == 0 {
				continue
			}
			for i, y := range g.members {
				g.entries[i][j] += num.Ldexp(factor*dot(y.nodes.at(to)[:n], weighted), y.nodes.exps[to]+z.nodes.exps[from])
			}
		}
	}
	add(0, 0, 1, factors.left.shift)
	add(len(chain.Steps), len(chain.Steps), -1, factors.right.shift)
	for k, step := range chain.Steps {
		if step.Jump != nil {
			add(k, k+1, 1, func(change, z []complex128) { multiply(change[:n], factors.steps[k].slope, z[:n]) })
		}
	}
}

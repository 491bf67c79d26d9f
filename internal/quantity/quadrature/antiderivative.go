package quadrature

import "spps/internal/num"

// Antiderivative is ∫ f from the left end of a panel, as a Legendre series.
type Antiderivative [Order + 1]complex128

// NewAntiderivative returns that of the function with some values on the nodes that Place gives, for a width of 1.
func NewAntiderivative(re, im *Values) (a Antiderivative) {
	var c [Order]complex128
	for j, s := range fullRule.nodes {
		t, before, last := 2*s-1, 0.0, 1.0
		for k := range c {
			norm, n := float64(2*k+1), float64(k)
			if k == Order-1 {
				norm = n
			}
			c[k] += num.Scale(norm*fullRule.functionals[0][j]*last, complex(re[j]-re[Order/2], im[j]-im[Order/2]))
			before, last = last, nextLegendre(n, t, before, last)
		}
	}
	c[0] += complex(re[Order/2], im[Order/2]) // so that a constant comes back exactly
	// ∫ Pₖ = (Pₖ₊₁ - Pₖ₋₁)/(2k + 1), with P₋₁ = -1, and ds = dt/2.
	a[0] = c[0] / 2
	for k, term := range &c {
		term = num.Scale(0.5/float64(2*k+1), term)
		if a[k+1] += term; k > 0 {
			a[k-1] -= term
		}
	}
	return a
}

// At returns the value at s in [0, 1].
func (a *Antiderivative) At(s float64) (sum complex128) {
	t, before, last := 2*s-1, 0.0, 1.0
	for k, c := range a {
		sum += num.Scale(last, c)
		before, last = last, nextLegendre(float64(k), t, before, last)
	}
	return sum
}

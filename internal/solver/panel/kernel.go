package panel

import "spps/internal/solver/num"

// pair is two functions on the nodes, interleaved: the two families of formal powers of a real
// problem, or the real and imaginary parts of one family of a complex problem.
type pair [2 * Order]float64

// recursion is the state of the recursion Xⁿ = ∫ Xⁿ⁻¹ w, whose weight w alternates.
type recursion struct {
	power  pair
	weight [2]pair // for the odd steps, and for the even ones
	sum    [2]pair // of the odd powers, and of the even ones from X² on
}

// The functions below are the pure-Go twins of the assembly kernels. They are compiled on every
// platform, so that one test can compare the two.

// realPowersGo takes one step for each element of ends, which receives the power at s = 1.
func realPowersGo(r *recursion, ends [][2]float64) {
	for n := range ends {
		for i, w := range &r.weight[n&1] {
			r.power[i] *= w
		}
		ends[n] = r.integrate(n & 1)
	}
}

// complexPowersGo is realPowersGo with the pairs multiplied as complex numbers.
func complexPowersGo(r *recursion, ends [][2]float64) {
	for n := range ends {
		w := &r.weight[n&1]
		for i := 0; i < 2*Order; i += 2 {
			re, im := r.power[i], r.power[i+1]
			r.power[i], r.power[i+1] = re*w[i]-im*w[i+1], im*w[i]+re*w[i+1]
		}
		ends[n] = r.integrate(n & 1)
	}
}

func (r *recursion) integrate(parity int) [2]float64 {
	var out [2 * (Order + 1)]float64
	for i := 0; i < len(out); i += 2 {
		var first, second float64
		for j := range Order {
			entry := integration[j][i]
			first += entry * r.power[2*j]
			second += entry * r.power[2*j+1]
		}
		out[i], out[i+1] = first, second
	}
	for i := range r.power {
		r.power[i] = out[i]
		r.sum[parity][i] += out[i]
	}
	return [2]float64{out[2*Order], out[2*Order+1]}
}

// analyzeGo applies the analysis operator to f - f[0], so that a constant gives exactly 0.
func analyzeGo(f *[Order]float64, out *[analysisRows]float64) {
	for i := range out {
		var sum float64
		for j := 1; j < Order; j++ {
			sum += analysis[j][i] * (f[j] - f[0])
		}
		out[i] = sum
	}
}

// hornerGo sums four polynomials in t·unit, and then their derivatives in t.
func hornerGo[T num.Scalar](terms [][4]T, t T, unit float64, out *[8]T) {
	t = num.Scale(unit, t)
	var m0, m1, m2, m3, d0, d1, d2, d3 T
	for k := len(terms) - 1; k >= 0; k-- {
		term := &terms[k]
		d0, d1, d2, d3 = d0*t+m0, d1*t+m1, d2*t+m2, d3*t+m3
		m0, m1, m2, m3 = m0*t+term[0], m1*t+term[1], m2*t+term[2], m3*t+term[3]
	}
	*out = [8]T{m0, m1, m2, m3, num.Scale(unit, d0), num.Scale(unit, d1), num.Scale(unit, d2), num.Scale(unit, d3)}
}

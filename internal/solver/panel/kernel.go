package panel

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

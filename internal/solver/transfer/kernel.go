package transfer

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/solver/gauss"
)

// pair is two functions on the nodes: the two families of formal powers of a real
// problem, or the real and imaginary parts of one family of a complex problem.
type pair = [2][gauss.Order]float64

// recursion is the state of the complex recursion Xⁿ = ∫ Xⁿ⁻¹ w, whose weight w alternates.
type recursion struct {
	power  pair
	weight [2]pair // for the odd steps, and for the even ones
	sum    [2]pair // of the odd powers, and of the even ones from X² on
}

// The functions below are the pure-Go twins of the assembly kernels. They are compiled on every
// platform, so that one test can compare the two.

// realPowersGo is powers.compute, but for the constant entries of ends[0]. It takes two integrals at once:
// with A = ∫ a, the power after the next is ∫₀ˢ (A(s) - A(σ)) w X dσ, which is one matrix for both families.
// So that the difference keeps its digits, A is 0 at the end of the panel that is nearer to σ.
func realPowersGo(w, a *[gauss.Order]float64, sums *pair, ends [][4]float64) {
	// The nodes are symmetric, so ∫₁ˢ a is the integral of -a reversed, read backwards.
	var power, product pair
	for j, value := range a {
		product[0][j], product[1][gauss.Order-1-j] = value, -value
	}
	var lengths pair
	applyGo((*matrix)(gauss.Integration[:]), &product, &lengths)
	slices.Reverse(lengths[1][:])
	var kernel matrix
	for j := range kernel {
		column, integration, length := &kernel[j], &gauss.Integration[j], &lengths[j/(gauss.Order/2)]
		for i, from := 0, length[j]; i < gauss.Order; i += 2 {
			column[i], column[i+1] = (length[i]-from)*integration[i], (length[i+1]-from)*integration[i+1]
		}
	}
	*sums, power, ends[0][1] = pair{1: lengths[0]}, pair{ones, lengths[0]}, (*gauss.Values[float64])(a).Integral()
	for k := 1; k < len(ends); k++ {
		var u0, u1, v0, v1 float64
		for j, weight := range &gauss.Weights {
			first, second, remaining := power[0][j]*w[j], power[1][j]*w[j], -lengths[1][j]*weight
			product[0][j], product[1][j] = first, second
			u0, u1, v0, v1 = u0+first*remaining, u1+second*remaining, v0+first*weight, v1+second*weight
		}
		ends[k] = [4]float64{u0, u1, v0, v1}
		applyGo(&kernel, &product, &power)
		addPair(sums, &power)
	}
}

// complexPowersGo takes one step for each element of ends, which receives the power at s = 1.
func complexPowersGo(r *recursion, ends [][2]float64) {
	var product pair
	for n := range ends {
		w := &r.weight[n&1]
		var end0, end1 float64
		for i, weight := range &gauss.Weights {
			re, im := r.power[0][i], r.power[1][i]
			re, im = re*w[0][i]-im*w[1][i], im*w[0][i]+re*w[1][i]
			product[0][i], product[1][i], end0, end1 = re, im, end0+weight*re, end1+weight*im
		}
		ends[n] = [2]float64{end0, end1}
		applyGo((*matrix)(gauss.Integration[:]), &product, &r.power)
		addPair(&r.sum[n&1], &r.power)
	}
}

// matrix acts on the values at the nodes. It is stored by columns.
type matrix = [gauss.Order][gauss.Order]float64

// applyGo sets out to a matrix times both functions of a pair. It takes four columns at a time, whose eight
// factors stay in registers.
func applyGo(m *matrix, f, out *pair) {
	*out = pair{}
	for j := 0; j <= gauss.Order-4; j += 4 {
		x0, x1, x2, x3, y0, y1, y2, y3 := f[0][j], f[0][j+1], f[0][j+2], f[0][j+3], f[1][j], f[1][j+1], f[1][j+2], f[1][j+3]
		m0, m1, m2, m3 := &m[j], &m[j+1], &m[j+2], &m[j+3]
		for i := range gauss.Order {
			a, b, c, d := m0[i], m1[i], m2[i], m3[i]
			out[0][i] += a*x0 + b*x1 + c*x2 + d*x3
			out[1][i] += a*y0 + b*y1 + c*y2 + d*y3
		}
	}
}

func addPair(sum, term *pair) {
	for i := range gauss.Order {
		sum[0][i], sum[1][i] = sum[0][i]+term[0][i], sum[1][i]+term[1][i]
	}
}

// moments holds the sums over the nodes that a Summary is made from.
type moments[T num.Scalar] struct {
	p, q, r T
	norm    Triple
	shift   T
	// The peaks are those of |p (q - λ* r)| and |p r|, times ∫|1/p|.
	spread, peakPotential, peakWeight, liouvilleLength float64
}

func momentsGo[T num.Scalar](s *Sample[T], out *moments[T]) {
	m := moments[T]{p: s.A.Integral(), q: s.C.Integral(), r: s.B.Integral()}
	m.shift = shiftOf(m.q, m.r)
	var a, b [gauss.Order]float64
	for j, w := range &gauss.Weights {
		a[j], b[j] = num.Abs(s.A[j]), num.Abs(s.B[j])
		m.norm = m.norm.plus(Triple{w * a[j], w * num.Abs(s.C[j]), w * b[j]})
	}
	for j, w := range &gauss.Weights {
		rest, p := num.Abs(s.C[j]-m.shift*s.B[j]), m.norm.P/a[j]
		m.spread, m.liouvilleLength = m.spread+w*rest, m.liouvilleLength+w*math.Sqrt(a[j]*b[j])
		if rest*p > m.peakPotential {
			m.peakPotential = rest * p
		}
		if b[j]*p > m.peakWeight {
			m.peakWeight = b[j] * p
		}
	}
	*out = m
}

// convolveGo sets out to the sum of the products of y with y reversed.
func convolveGo[T num.Scalar](y []gauss.Values[T], out *gauss.Values[T]) {
	for i := range out {
		var sum T
		for m := range len(y) / 2 {
			sum += y[m][i] * y[len(y)-1-m][i]
		}
		if out[i] = sum + sum; len(y)%2 == 1 {
			out[i] += y[len(y)/2][i] * y[len(y)/2][i]
		}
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

// seriesLanesGo is Series.Transfer in each lane, but for the identity.
func seriesLanesGo(terms [][4]float64, unit, shift float64, at *Lambdas, out *Steps) {
	for lane, lambda := range at.Lambda[:at.Count] {
		var both [8]float64
		hornerGo(terms, lambda-shift, unit, &both)
		for k := range out.M {
			out.M[k][lane], out.D[k][lane] = both[k], both[len(out.M)+k]
		}
	}
}

// wkbLanesGo is WKB.Transfer in each lane.
func wkbLanesGo(terms []wkbTerm[float64], sum *Summary[float64], at *Lambdas, out *Steps) {
	for lane, lambda := range at.Lambda[:at.Count] {
		var step Step[float64]
		sumWKB(terms, sum, lambda-sum.Shift, &step)
		out.Set(lane, &step)
	}
}

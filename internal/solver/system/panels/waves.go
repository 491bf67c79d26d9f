package panels

import (
	"math"
	"slices"

	"spps/internal/num"
	"spps/internal/num/cmat"
	"spps/internal/solver/system"
	"spps/internal/solver/system/balance"
)

// waves estimates how the solutions depend on λ, from the means of A over a few stretches. With constant
// coefficients a solution is exp(μ x), for an eigenvalue μ of A.
type waves struct {
	*Mesh
	stretches []Panel
	// least is a radius within which λ hardly matters.
	least float64
	// idle is the |μ| times the length of the interval below which Φ does not oscillate. The first eigenvalue of
	// an equation of order d has about d; this is a quarter of what that exceeds 2 by.
	idle    float64
	growths map[int]float64
	// known holds the last rates, and around is room for some of them.
	known, around []rateNear

	sample    *Sample
	exponents []int
	moduli    []float64
	matrix    []complex128
	// kinds is what twoKinds gives, and square is room for the matrix whose eigenvalues are then the μ².
	kinds  [2][]int
	square []complex128
	// rateBalancer has the order of the matrix whose eigenvalues are computed.
	rateBalancer *balance.Balancer
	// here and there are room for the μ at two λ.
	here, there []complex128
}

// rateNear is the Rate within a radius of a centre.
type rateNear struct {
	centre       complex128
	radius, rate float64
}

// stretchCount is the number of stretches aimed at. Tuned: the estimates are then good to some tens of per cent.
const stretchCount = 6

func (m *Mesh) wavesOf() *waves {
	if m.waves != nil {
		return m.waves
	}
	n := m.Order
	w := &waves{Mesh: m, growths: map[int]float64{}, sample: m.NewSample(true), exponents: make([]int, n), moduli: make([]float64, n*n), matrix: make([]complex128, n*n)}
	m.waves, w.rateBalancer = w, m.balancer
	if w.kinds = w.twoKinds(); w.kinds[0] != nil {
		w.square, w.rateBalancer = make([]complex128, n*n/4), balance.New(n/2)
	}
	// A few panels are each their own stretch, or are cut. Many are grouped by their length.
	few, open := len(m.Panels) <= 2*stretchCount, false
	for k := range m.Panels {
		p, cuts := &m.Panels[k], 1
		if few && !p.constant {
			cuts = max(1, stretchCount/len(m.Panels))
		}
		for j := range cuts {
			part := *p
			if cuts > 1 {
				part = p.Part(j, j+1, cuts)
				m.summarise(&part, m.densities(&part))
			}
			if !open {
				w.stretches = append(w.stretches, Panel{terms: make([]density, len(m.Terms)), constant: true})
			}
			last := &w.stretches[len(w.stretches)-1]
			for t, d := range part.terms {
				last.terms[t].mean, last.terms[t].peak = last.terms[t].mean+d.mean, last.terms[t].peak+d.peak
			}
			last.Hi += part.Hi - part.Lo
			open = !few && last.Hi < (m.Hi-m.Lo)/stretchCount
		}
	}
	if w.least = 1; m.Degree > 0 && m.General == nil {
		w.least = w.firstRadius() / 2
		// Far out the growth is the d-th root of λ.
		const far = 64
		if level := math.Ilogb(w.least); w.growthAt(level+2*far) > w.growthAt(level+far) {
			w.idle = max(0, min(far/math.Log2(w.growthAt(level+2*far)/w.growthAt(level+far)), float64(n))-2) / 4
		}
	}
	return w
}

// growthAt bounds the exponent by which a solution grows or turns over the interval, for |λ| up to 2^level.
func (w *waves) growthAt(level int) float64 {
	growth, known := w.growths[level]
	for k := 0; k < len(w.stretches) && !known; k++ {
		if w.bound(w.stretches[k:k+1], math.Ldexp(1, level), w.moduli); !num.Finite(slices.Max(w.moduli)) {
			return math.Inf(1)
		}
		w.balancer.Load(w.moduli)
		w.balancer.Fresh(w.exponents)
		growth += w.balancer.Growth(w.exponents)
	}
	w.growths[level] = growth
	return growth
}

// widestLevel bounds the binary exponent of a scale of λ. Tuned: 1e±77 is beyond any system of units.
const widestLevel = 256

// firstRadius returns the power of 2 at which λ first adds to the growth more than its bound is in doubt,
// or 1 if it never does.
func (w *waves) firstRadius() float64 {
	lo, hi := -widestLevel, widestLevel
	base := spareGrowth * w.growthAt(-8*widestLevel) // the radius underflows to 0
	if w.growthAt(hi) <= base+1 {
		return 1
	}
	for hi-lo > 1 {
		if middle := (lo + hi) >> 1; w.growthAt(middle) > base+1 {
			hi = middle
		} else {
			lo = middle
		}
	}
	return math.Ldexp(1, hi)
}

// mean sets the matrix to the integral of A over a stretch at λ.
func (w *waves) mean(stretch *Panel, lambda complex128) {
	clear(w.matrix)
	for _, e := range w.Entries {
		w.matrix[e.Row*w.Order+e.Column] += e.Factor * Disc{Centre: lambda}.weight(e.Power, 0) * stretch.terms[e.Term].mean
	}
	if s := w.sample; s.general != nil {
		for k := range s.terms {
			s.terms[k].Fill(num.Scale(1/stretch.Hi, stretch.terms[k].mean))
		}
		s.general(lambda, s.terms, s.values, s.slopes, s.rounding)
		for k, at := range s.places {
			w.matrix[at.Row*w.Order+at.Column] += num.Scale(stretch.Hi, s.values[k][0])
		}
	}
	// The mean of a term may be a pole that the term itself avoids.
	dropInfinite(w.matrix)
}

func dropInfinite(entries []complex128) {
	for k, entry := range entries {
		if !num.Finite(entry) {
			entries[k] = 0
		}
	}
}

// sizes sets out to estimates of the integrals of the moduli of the entries at λ.
func (w *waves) sizes(lambda complex128, out []float64) {
	clear(out)
	for k := range w.stretches {
		w.mean(&w.stretches[k], lambda)
		for j, entry := range w.matrix {
			out[j] += num.Abs(entry)
		}
	}
}

// roughShare is that of a mean of A which its eigenvalues may be wrong by. Tuned.
const roughShare = 1e-10

// twoKinds parts the components into halves such that the derivative of each holds only the other half, if that can be done. It
// can for equations without odd derivatives. A is then [0 B; C 0], and its eigenvalues are the square roots of those of B C.
func (w *waves) twoKinds() (kinds [2][]int) {
	places := slices.Clone(w.sample.places)
	for _, e := range w.Entries {
		places = append(places, e.Place)
	}
	// A sign of 0 is not yet chosen. Each pass gives at least one more component its sign.
	signs := make([]int, w.Order)
	for first := slices.Index(signs, 0); first >= 0; first = slices.Index(signs, 0) {
		signs[first] = 1
		for spread := true; spread; {
			spread = false
			for _, at := range places {
				if sum := signs[at.Row] + signs[at.Column]; sum == 1 || sum == -1 {
					signs[at.Row], signs[at.Column], spread = 2*signs[at.Row]-sum, 2*signs[at.Column]-sum, true
				}
			}
		}
	}
	for i, sign := range signs {
		kinds[(sign+1)/2] = append(kinds[(sign+1)/2], i)
	}
	if len(kinds[0]) != len(kinds[1]) || slices.ContainsFunc(places, func(at system.Place) bool { return signs[at.Row] == signs[at.Column] }) {
		return [2][]int{}
	}
	return kinds
}

// appendEigenvalues appends those of a matrix of the order of the rateBalancer, which it overwrites.
func (w *waves) appendEigenvalues(list, matrix []complex128, order int) []complex128 {
	a := cmat.Matrix{Rows: order, Columns: order, Data: matrix}
	if order <= 2 {
		return cmat.AppendEigenvalues(list, a, 0) // the closed form needs no balance
	}
	moduli, d := w.moduli[:len(matrix)], w.exponents[:order]
	for k, entry := range matrix {
		moduli[k] = num.Abs(entry)
	}
	w.rateBalancer.Load(moduli)
	w.rateBalancer.Fresh(d)
	return cmat.AppendEigenvalues(list, a.Balance(d), roughShare)
}

// appendExponents appends the eigenvalues of the matrix, which it overwrites.
func (w *waves) appendExponents(list []complex128) []complex128 {
	n, start := w.Order, len(list)
	if w.square == nil {
		return w.appendEigenvalues(list, w.matrix, n)
	}
	clear(w.square)
	for i, row := range w.kinds[0] {
		for _, inner := range w.kinds[1] {
			for j, column := range w.kinds[0] {
				w.square[i*n/2+j] += w.matrix[row*n+inner] * w.matrix[inner*n+column]
			}
		}
	}
	dropInfinite(w.square)
	list = w.appendEigenvalues(list, w.square, n/2)
	for k := range n / 2 {
		list[start+k] = num.Sqrt(list[start+k])
		list = append(list, -list[start+k])
	}
	return list
}

// exponentsAt sets a list to the μ of each stretch in turn, times its length, less what is idle, and returns it.
func (w *waves) exponentsAt(lambda complex128, list *[]complex128) []complex128 {
	n, all := w.Order, (*list)[:0]
	for k := range w.stretches {
		w.mean(&w.stretches[k], lambda)
		all = w.appendExponents(all)
		for j, mu := range all[k*n:] {
			if idle := w.idle * w.stretches[k].Hi / (w.Hi - w.Lo); idle > 0 {
				all[k*n+j] = num.Scale(1-idle/max(idle, num.Abs(mu)), mu)
			}
		}
	}
	*list = all
	return all
}

// steadyChange is the relative change up to which a μ counts as linear in λ. Tuned.
const steadyChange = 0.3

// change returns by how much the exponents in Φ differ between two lists of μ, and the part of that which is not
// linear. Each exponent takes about half of the μ of every stretch.
func (w *waves) change(from, to []complex128) (total, bent float64) {
	n := w.Order
	for start := 0; start < len(from); start += n {
		free := w.matrix[:copy(w.matrix, to[start:][:n])]
		var sum, greatest float64
		for _, mu := range from[start:][:n] {
			nearest := 0
			for k := range free {
				if num.Size(free[k]-mu) < num.Size(free[nearest]-mu) {
					nearest = k
				}
			}
			distance := num.Abs(free[nearest] - mu)
			free = slices.Delete(free, nearest, nearest+1)
			if sum, greatest = sum+distance, max(greatest, distance); distance > steadyChange*num.Abs(mu) {
				bent += distance / 2
			}
		}
		total += max(sum/2, greatest)
	}
	return total, bent
}

const (
	// mostBent bounds the change that is not linear within the radius of a rate. Tuned: it is about the turn
	// that a step along a contour may take.
	mostBent = 2.5
	// probeDirection has modulus 1. Tuned: it lies off the axes, along which the μ of many problems meet.
	probeDirection = 0.6 + 0.8i
	// mostProbes caps the search for that radius. Derived: steps of 4 cover the range of the scales.
	mostProbes = widestLevel
	// keptRates is the number of rates that are remembered. Tuned.
	keptRates = 64
)

// Between two centres on opposite sides, each within widestGap of its radii, the greater rate serves if they differ by no
// more than the factor likeRates. Both are tuned.
const widestGap, likeRates = 4, 1.3

// between returns the rate at λ, if the two that are known give it.
func between(lambda complex128, a, b rateNear) (rate float64, ok bool) {
	// Tuned: the angle at λ is then above about 130°.
	const detour = 1.1
	rate = max(a.rate, b.rate)
	return rate, rate <= likeRates*min(a.rate, b.rate) && num.Abs(lambda-a.centre)+num.Abs(lambda-b.centre) <= detour*num.Abs(a.centre-b.centre)
}

// Rate estimates the sum over the interval of the derivatives by λ of the exponents in a solution.
func (m *Mesh) Rate(lambda complex128) float64 {
	if m.Degree == 0 && m.General == nil {
		return 0
	}
	w := m.wavesOf()
	radius, distance := max(num.Abs(lambda)/2, 4*w.least), math.Inf(1)
	w.around = w.around[:0]
	for _, near := range slices.Backward(w.known) {
		apart := num.Abs(lambda - near.centre)
		if apart <= near.radius {
			return near.rate
		}
		if apart <= widestGap*near.radius {
			for _, other := range w.around {
				if rate, ok := between(lambda, near, other); ok {
					return rate
				}
			}
			w.around = append(w.around, near)
		}
		// Tuned: a quarter more than the nearest radius is mostly accepted at once.
		if apart < distance {
			radius, distance = max(1.25*near.radius, apart/2), apart
		}
	}
	here := w.exponentsAt(lambda, &w.here)
	total, bent := w.change(here, w.exponentsAt(lambda+num.Scale(radius, probeDirection), &w.there))
	for probe := 0; total == 0 && w.idle > 0 && probe < mostProbes; probe++ {
		radius *= 4
		total, bent = w.change(here, w.exponentsAt(lambda+num.Scale(radius, probeDirection), &w.there))
	}
	rate := total / radius
	for probe := 0; bent > mostBent && probe < mostProbes; probe++ {
		radius *= min(0.5, max(math.Sqrt(mostBent/bent), 1.0/16))
		if total, bent = w.change(here, w.exponentsAt(lambda+num.Scale(radius, probeDirection), &w.there)); total > 0 {
			rate = total / radius
		}
	}
	w.known = append(w.known[max(0, len(w.known)+1-keptRates):], rateNear{lambda, radius, rate})
	return rate
}

// Scale returns the typical size of the lowest eigenvalues, or false if A says little of it.
func (m *Mesh) Scale() (scale float64, ok bool) {
	if rate := m.Rate(0); rate > 0 && num.Finite(rate) {
		return math.Pi / rate, m.General == nil
	}
	return 1, false
}

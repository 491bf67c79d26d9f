package mesh

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"spps/internal/solver/num"
)

// Behaviour is the limit of u or of p u' at a singular end.
type Behaviour int

// The limits.
const (
	Vanishes Behaviour = iota
	Finite
	Diverges
)

// Singularity describes the principal solution at a singular end.
type Singularity struct{ U, Flux Behaviour }

// Continuum describes where the continuous spectrum starts.
type Continuum struct {
	Edge complex128
	// Margin is the distance from the edge within which an eigenvalue cannot be told from it.
	Margin float64
	// Endless says that the eigenvalues accumulate at the edge.
	Endless bool
}

// power is an end at which δ and the load have limits and the weight fades, so that the principal
// solution is exp(mu·s) whatever λ is: a Bessel end, or an infinite one with little weight.
type power[T num.Scalar] struct {
	mu    T
	doubt float64
	// From station i on, mu misses the Riccati equation by at most drift[i] + |λ|·weight[i].
	drift, weight []float64
}

// flat is an infinite end whose coefficients are constant, to rounding, beyond some stations.
type flat[T num.Scalar] struct {
	p, q, r  T
	stations int
}

const (
	// derivativeNoise covers the rounding of δ and δ', which come from differentiating a logarithm.
	// Less than that is never taken for oscillation, or for a growing power.
	derivativeNoise = 1e-9
	// fading is the ratio between rungs below which a weight or a potential is taken to tend to 0,
	// and above which steps are taken not to shrink: that of the power -0.01.
	fading = 0.986
	// baseline is the number of rungs across which a power is measured.
	baseline = 10
	// leastFinalRungs is the fewest from which a limit can be extrapolated twice.
	leastFinalRungs = 4
)

// Classify finds how the solutions behave at each singular end, and refuses those without a principal
// solution. It must precede Transfer; a real mesh must have p > 0 and r ≥ 0.
func (m *Mesh[T]) Classify() error {
	for _, t := range m.tails {
		if t == nil {
			continue
		}
		m.deepenAll(&t.ray, t.stations)
		if err := m.classify(t); err != nil {
			return err
		}
		t.setFloor()
		if c := t.continuum; c != nil && (m.Continuum == nil || real(c.Edge) < real(m.Continuum.Edge)-c.Margin) {
			m.Continuum = c
		} else if c != nil && real(c.Edge) <= real(m.Continuum.Edge)+c.Margin {
			m.Continuum = &Continuum{m.Continuum.Edge, max(c.Margin, m.Continuum.Margin) + cmplx.Abs(c.Edge-m.Continuum.Edge), c.Endless || m.Continuum.Endless}
		}
	}
	return nil
}

// Singularity returns the behaviour at an end, or nil if it is regular.
func (m *Mesh[T]) Singularity(side Side) *Singularity {
	if m.tails[side] == nil {
		return nil
	}
	return &m.tails[side].Singularity
}

func (m *Mesh[T]) classify(t *tail[T]) error {
	if values, uniform := m.constants(t.segment); uniform {
		t.flat = &flat[T]{p: values[ofP], q: values[ofQ], r: values[ofR]}
		if m.Unbounded = m.Unbounded || t.flat.r != 0; t.flat.r != 0 {
			m.setContinuum(t, t.flat.q/t.flat.r, 0)
		} else if oscillatory(t.flat.q / t.flat.p) {
			return t.oscillates()
		}
		return nil
	}
	n := len(t.rungs)
	if n < leastFinalRungs {
		// Only a wall overflows so soon.
		if last := len(t.stations) - 1; last >= 0 && decayRate(t.stations[last].level) > enoughDecay {
			return nil
		}
		return Refuse(Unresolved, t.side.String(), "a coefficient overflows or has no value before its behaviour at the %s end shows; write it so that it stays finite, or end the interval sooner", t.side)
	}
	if num.Abs(middleOf(t.rungs[n-1]).weight) > fading*num.Abs(middleOf(t.rungs[n-2]).weight) {
		m.Unbounded = true
		return m.classifyLong(t)
	}
	for i := range t.stations {
		m.Turning += t.stations[i].ds * math.Sqrt(num.Abs(t.stations[i].weight))
	}
	return t.classifyShort()
}

func oscillatory[T num.Scalar](discriminant T) bool {
	z := num.Complex(discriminant)
	return real(z) < 0 && math.Abs(imag(z)) <= -derivativeNoise*real(z)
}

// decayRate returns Re √Δ.
func decayRate[T num.Scalar](discriminant T) float64 {
	return math.Sqrt(0.5 * (num.Abs(discriminant) + num.Re(discriminant)))
}

func (t *tail[T]) oscillates() error {
	return Refuse(IllPosed, t.side.String(), "the %s end is oscillatory: q is so negative there (below -p/(4x²) at distance x, or falling without bound) that every solution has endless zeros and none is principal; weaken q, or end the interval sooner", t.side)
}

// classifyShort handles an end whose weight fades, which λ therefore does not affect.
func (t *tail[T]) classifyShort() error {
	n := len(t.rungs)
	k := min(baseline, (n-1)/2)
	early, late, last := middleOf(t.rungs[n-1-2*k]), middleOf(t.rungs[n-1-k]), middleOf(t.rungs[n-1])
	// rest returns how far a sequence still is from its limit, taking its steps to shrink geometrically.
	rest := func(a, b, c T, noise float64) float64 {
		first, second := num.Abs(b-a), num.Abs(c-b)
		switch {
		case second <= noise:
			return 0
		case second >= first:
			return math.Inf(1)
		}
		return second * second / (first - second)
	}
	loadRest := rest(early.load, late.load, last.load, resolvedTail*num.Abs(last.load))
	deltaRest := rest(early.delta, late.delta, last.delta, exponentNoise*(1+num.Abs(last.delta)))
	if math.IsInf(loadRest+deltaRest, 1) {
		if slices.ContainsFunc(t.rungs[n-1], func(s station[T]) bool { return oscillatory(s.level) }) || oscillatory(last.level-late.level) {
			return t.oscillates()
		}
		return nil // a wall
	}

	// Across many rungs δ is known to its last digit.
	load, run := last.load, math.Log(last.distance/late.distance)
	delta := num.From[T](cmplx.Log(num.Complex(num.Scale(last.distance/late.distance, late.p/last.p)))) / num.Make[T](math.Abs(run), 0)
	if deltaRest > 0 || num.Abs(delta-last.delta) > derivativeNoise*(1+num.Abs(delta)) {
		delta = last.delta
	}
	if num.Abs(load) <= 2*loadRest {
		load, loadRest = 0, 0
	}
	rounding := 4 * num.Eps * (num.Abs(load) + num.Abs(delta*delta)/4)
	unsettled := 2*loadRest + deltaRest*num.Abs(delta)
	discriminant := load + delta*delta/4
	switch {
	case num.Abs(discriminant) <= 2*rounding:
		discriminant, rounding = 0, 0 // within rounding of the critical case is the critical case
	case oscillatory(discriminant) && num.Abs(discriminant) <= unsettled:
		discriminant = 0
	case oscillatory(discriminant):
		return t.oscillates()
	}
	root := num.Sqrt(discriminant)
	t.power = &power[T]{mu: delta/2 - root}
	if num.Re(delta) > 0 && root != 0 {
		t.power.mu = -load / (delta/2 + root)
	}
	if doubt := unsettled + rounding/4; doubt > 0 {
		t.power.doubt = doubt / (num.Abs(root) + math.Sqrt(num.Abs(discriminant)+doubt))
	}
	t.U, t.Flux = behaviour(t.power.mu), behaviour(t.power.mu-delta)
	if num.Abs(t.power.mu) <= derivativeNoise {
		t.Flux = Vanishes
	}
	t.setDrift(load, delta)
	return nil
}

// exponentNoise is the rounding of δ at a station, relative to 1 + |δ|.
const exponentNoise = 1e-12

func behaviour[T num.Scalar](exponent T) Behaviour {
	switch {
	case num.Abs(exponent) <= derivativeNoise:
		return Finite
	case num.Re(exponent) < -derivativeNoise:
		return Vanishes
	}
	return Diverges
}

// setDrift measures how far the equation is from its limit at each station and beyond.
func (t *tail[T]) setDrift(load, delta T) {
	p, n := t.power, len(t.stations)
	p.drift, p.weight = make([]float64, n), make([]float64, n)
	var drift, weight float64
	for i := n - 1; i >= 0; i-- {
		s := &t.stations[i]
		if off := num.Abs(s.load - load); off > 4*num.Eps*num.Abs(load) {
			drift = max(drift, off)
		}
		if off := num.Abs(s.delta - delta); off > exponentNoise*(1+num.Abs(delta)) {
			drift = max(drift, off*num.Abs(p.mu))
		}
		weight = max(weight, num.Abs(s.weight))
		p.drift[i], p.weight[i] = drift, weight
	}
	// Where a drift sinks below the noise of its measurement, it is taken to go on fading as √ρ.
	for i := 1; i < n; i++ {
		if p.drift[i] == 0 {
			p.drift[i] = p.drift[i-1] * math.Exp(-0.5*t.stations[i].ds)
		}
	}
}

// classifyLong handles an end that is infinitely far away in phase. The limit of the potential in
// Liouville's normal form decides: +∞ confines, and a finite one is the edge of a continuum.
func (m *Mesh[T]) classifyLong(t *tail[T]) error {
	final := t.rungs[len(t.rungs)-leastFinalRungs:]
	var v [leastFinalRungs]T
	var lo, hi [leastFinalRungs]float64
	for k, rung := range final {
		v[k], lo[k] = middleOf(rung).liouville(), math.Inf(1)
		for i := range rung {
			size := num.Abs(rung[i].liouville())
			lo[k], hi[k] = min(lo[k], size), max(hi[k], size)
		}
	}
	last := middleOf(final[3])
	var noise float64
	if last.bend != 0 {
		noise = 16 * exponentNoise * (1 + num.Abs(last.delta)) / num.Abs(last.weight)
	}
	settled := 4*num.Eps*num.Abs(v[3]) + noise
	first, second := extrapolate(v[0], v[1], v[2]), extrapolate(v[1], v[2], v[3])
	switch {
	case hi[3] <= noise || hi[3] < fading*hi[2] && hi[2] < fading*hi[1] && (hi[3] < prominent*hi[2] || !(num.Abs(second) > 1e-3*hi[3]) || hi[3] > 2*lo[3] && hi[3] < hi[0]/8):
		m.setContinuum(t, 0, 0)
	case num.Abs(v[3]-v[2]) <= settled || num.Abs(v[3]-final[3][len(final[3])-1].liouville()) <= settled && hi[3]-lo[3] < prominent*hi[3]:
		m.setContinuum(t, v[3], noise)
	case lo[3] > hi[0] && lo[3]-lo[2] >= fading*(lo[2]-lo[1]):
		if slices.ContainsFunc(final[3], func(s station[T]) bool { return oscillatory(s.level) }) {
			return t.oscillates()
		}
	case num.Abs(second-first) <= prominent*num.Abs(second):
		m.setContinuum(t, second, num.Abs(second-first)+noise)
	default:
		return Refuse(Unsupported, t.side.String(), "q/r has no limit at the %s end and does not confine, so the spectrum is not a row of eigenvalues below a continuum; for a periodic medium give one period and a coupling, or else end the interval sooner", t.side)
	}
	return nil
}

func (s *station[T]) liouville() T { return s.q/s.r + s.bend/s.weight }

// extrapolate returns the limit of a sequence whose steps shrink geometrically, by Aitken's rule.
func extrapolate[T num.Scalar](a, b, c T) T { return c - (c-b)*((c-b)/((c-b)-(b-a))) }

const (
	// edgeUlps is the distance from the edge, in its last places, that q - λ r still resolves.
	edgeUlps = 64
	// An edge at 0 can be approached much further: to faintestFlat times the scale where the tail has a
	// closed form, and otherwise until a state decays within the survey, or to faintest at least.
	faintestFlat, faintest = 1e-100, 1e-20
	// tellsOscillation is the rounding of Δ at the edge up to which its sign is believed.
	tellsOscillation = 1e-3
)

func (m *Mesh[T]) setContinuum(t *tail[T], edge T, doubt float64) {
	edge = num.Make[T](roundest(num.Re(edge), doubt/4), roundest(imag(num.Complex(edge)), doubt/4))
	rounding := edgeUlps*num.Eps*num.Abs(edge) + 4*doubt
	c := &Continuum{Edge: num.Complex(edge) + 0, Margin: max(rounding, faintestFlat*m.Scale())}
	t.continuum = c
	if len(t.stations) == 0 {
		return
	}
	last := &t.stations[len(t.stations)-1]
	if t.infinite {
		t.findFlat(flat[T]{p: last.p, q: edge * last.r, r: last.r})
	}
	if t.flat == nil {
		c.Margin = max(c.Margin, min(16*enoughDecay*enoughDecay/num.Abs(last.weight), faintest*m.Scale()))
	}
	for i := len(t.stations) - 1; i >= 0; i-- {
		s := &t.stations[i]
		if noise := rounding * num.Abs(s.weight); noise < tellsOscillation {
			c.Endless = num.Re(s.level-edge*s.weight) < -noise-derivativeNoise
			break
		}
	}
}

// roundest returns the number with the fewest decimal digits within a distance of x.
func roundest(x, distance float64) float64 {
	const mostDigits = 16
	if math.Abs(x) <= distance {
		return 0
	}
	for digits := 1; distance > 0 && digits < mostDigits; digits++ {
		if short, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64); err == nil && math.Abs(short-x) <= distance {
			return short
		}
	}
	return x
}

// findFlat sets t.flat if at least the last rung's worth of stations has the coefficients of f.
func (t *tail[T]) findFlat(f flat[T]) {
	const rounding = 2 * num.Eps
	for f.stations = len(t.stations); f.stations > 0; f.stations-- {
		s := &t.stations[f.stations-1]
		off := num.Abs(s.q - f.q)
		if num.Abs(s.p-f.p) > rounding*num.Abs(f.p) || num.Abs(s.r-f.r) > rounding*num.Abs(f.r) ||
			off > rounding*num.Abs(f.q) && off*s.distance*s.distance > negligibleLoad*negligibleLoad*num.Abs(f.p) {
			break
		}
	}
	if f.stations++; f.stations+len(t.rungs[0]) <= len(t.stations) {
		t.flat = &f
	}
}

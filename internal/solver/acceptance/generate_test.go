package acceptance_test

import (
	"flag"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"testing"

	"spps/internal/reference"
)

var (
	trials = flag.Int("trials", quickTrials, "the number of problems in each random test")
	seed   = flag.Uint64("seed", 1, "the seed of the random tests")
)

// quickTrials keeps a plain run of the package within about 20 s of processor time.
const quickTrials = 3

// thinned returns every other one of some costly cases, unless more than a quick run was asked for.
func thinned[E any](cases ...E) (kept []E) {
	for k, c := range cases {
		if k%2 == 0 || *trials > quickTrials {
			kept = append(kept, c)
		}
	}
	return kept
}

// generator draws random problems. They are well conditioned by construction: |q| stays within
// potentialDepth × scale × r, so that rounding q moves no eigenvalue by many units of max(|λ|, scale).
type generator struct{ *rand.Rand }

const potentialDepth = 20

// eachTrial runs the trials as parallel subtests. Each draws from a stream keyed by its name, so
// that -run repeats one alone.
func eachTrial(t *testing.T, trial func(t *testing.T, g generator)) {
	t.Helper()
	t.Parallel()
	for k := range *trials {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			t.Parallel()
			name := fnv.New64a()
			_, _ = name.Write([]byte(t.Name())) // a hash never fails to write
			trial(t, generator{rand.New(rand.NewPCG(*seed, name.Sum64()))})
		})
	}
}

func (g generator) between(lo, hi float64) float64 { return lo + (hi-lo)*g.Float64() }

// decades is log-uniform between 10^lo and 10^hi.
func (g generator) decades(lo, hi float64) float64 { return math.Pow(10, g.between(lo, hi)) }

func (g generator) signed(bound float64) float64 { return g.between(-bound, bound) }

// stack returns layers of constant p and r, each within 10^±contrast, with q = 0.
func (g generator) stack(layers int, contrast float64) reference.Problem {
	p, x := reference.Clamped(), g.signed(2)
	for range layers {
		next := x + g.between(0.1, 1)
		p.Layers = append(p.Layers, slab(x, next, g.decades(-contrast, contrast), 0, g.decades(-contrast, contrast)))
		x = next
	}
	return p
}

func slab(from, to, p, q, r float64) reference.Layer {
	return reference.Slab(from, to, complex(p, 0), complex(q, 0), complex(r, 0))
}

// layered returns up to six constant layers with ends free of λ.
func (g generator) layered() reference.Problem {
	p := g.stack(1+g.IntN(6), 1)
	depth := potentialDepth * p.Scale()
	for k, l := range p.Layers {
		p.Layers[k].Q = reference.Constant(complex(g.signed(depth)*reference.At(l.R, l.From), 0))
	}
	return g.withPlainEnds(p)
}

// smooth returns one or two layers with cubic or wavy coefficients, and ends free of λ.
func (g generator) smooth() reference.Problem {
	p := g.stack(1+g.IntN(2), 0.5)
	depth := potentialDepth * p.Scale()
	for k, l := range p.Layers {
		stiffness, weight := reference.At(l.P, l.From), reference.At(l.R, l.From)
		p.Layers[k].P = g.curve(l, stiffness, 0.7*stiffness)
		p.Layers[k].Q = g.curve(l, g.signed(depth/4)*weight, depth/4*weight)
		p.Layers[k].R = g.curve(l, weight, 0.7*weight)
	}
	return g.withPlainEnds(p)
}

// curve returns a function that stays within swing of mean on the layer.
func (g generator) curve(l reference.Layer, mean, swing float64) reference.Coefficient {
	half := (l.To - l.From) / 2
	if g.IntN(3) == 0 {
		wave := reference.Cosine{Amplitude: g.signed(swing), Frequency: g.between(1, 5) / half}
		return reference.Sum{reference.Constant(complex(mean, 0)), wave}
	}
	const degree = 3
	terms := []float64{mean}
	for k := 1.0; k <= degree; k++ {
		terms = append(terms, g.signed(swing/degree)/math.Pow(half, k))
	}
	return reference.Polynomial{Center: l.From + half, Terms: terms}
}

// problem returns a layered or a smooth problem, with any ends that the real solver takes.
func (g generator) problem() reference.Problem {
	p := g.layered()
	if g.IntN(2) == 0 {
		p = g.smooth()
	}
	if g.IntN(3) == 0 {
		p = g.withLambdaEnds(p)
	}
	return p
}

// impedances returns the size of pu'/u in the lowest modes at the two ends.
func impedances(p reference.Problem) (left, right float64) {
	at := func(l reference.Layer, x float64) float64 {
		return math.Sqrt(p.Scale() * reference.At(l.P, x) * reference.At(l.R, x))
	}
	a, b := p.Interval()
	return at(p.Layers[0], a), at(p.Layers[len(p.Layers)-1], b)
}

func (g generator) withPlainEnds(p reference.Problem) reference.Problem {
	end := func(impedance float64) reference.Condition {
		robin := reference.Robin(complex(g.signed(3*impedance), 0), 1)
		return []reference.Condition{reference.Dirichlet(), reference.Neumann(), robin}[g.IntN(3)]
	}
	left, right := impedances(p)
	p.Left, p.Right = end(left), end(right)
	return p
}

// withLambdaEnds puts λ into one end or both. (A₀ + A₁λ) u + (B₀ + B₁λ) pu' = 0 is self-adjoint
// where A₁B₀ - A₀B₁ is positive at the left end, negative at the right. Here (A₁, B₁) is (A₀, B₀)
// turned by an angle well inside (0, π), in the sense that gives this sign.
func (g generator) withLambdaEnds(p reference.Problem) reference.Problem {
	end := func(impedance, sense float64) reference.Condition {
		angle, rate := g.signed(math.Pi), g.decades(-2, 1)/p.Scale()
		a0, b0 := math.Sincos(angle)
		a1, b1 := math.Sincos(angle + sense*g.between(0.3, math.Pi-0.3))
		if g.IntN(3) == 0 {
			a0, b0, a1, b1 = 0, 1, sense, 0 // a tip mass
		}
		return reference.Condition{
			U:   []complex128{complex(a0*impedance, 0), complex(a1*impedance*rate, 0)},
			PDU: []complex128{complex(b0, 0), complex(b1*rate, 0)},
		}
	}
	left, right := impedances(p)
	which := g.IntN(3)
	if which != 0 {
		p.Left = end(left, 1)
	}
	if which != 1 {
		p.Right = end(right, -1)
	}
	return p
}

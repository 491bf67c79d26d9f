package acceptance_test

import (
	"fmt"
	"math"
	"testing"

	"spps/internal/reference"
)

func schrodinger(a, b float64, q reference.Coefficient) reference.Problem {
	return weighted(a, b, q, reference.Constant(1))
}

func withEnds(left, right reference.Condition, layers ...reference.Layer) reference.Problem {
	return reference.Problem{Layers: layers, Left: left, Right: right}
}

// tipMass is the condition of a mass on the right end, or with a negative mass on the left one.
func tipMass(mass complex128) reference.Condition {
	return reference.Condition{U: []complex128{0, -mass}, PDU: []complex128{1}}
}

func TestEigenvalueAtZero(t *testing.T) {
	t.Parallel()
	s, free, unit := newStudy(t), reference.Neumann(), slab(0, 1, 1, 0, 1)
	tapered := reference.Layer{From: 0, To: 1, P: polynomial(0, 1, 2), Q: reference.Constant(0), R: polynomial(0, 3, 0, -1)}
	for name, p := range map[string]reference.Problem{
		"free layers":       withEnds(free, free, unit, slab(1, 3, 7, 0, 0.2)),
		"free taper":        withEnds(free, free, tapered),
		"free tip masses":   withEnds(tipMass(-2), tipMass(0.5), unit),
		"straight line":     withEnds(reference.Dirichlet(), reference.Robin(1, -1), unit),
		"second of a Robin": withEnds(reference.Robin(2, 1), reference.Robin(2, -1), unit),
		"shifted parabola":  schrodinger(-12, 12, polynomial(0, -1, 0, 1)),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s.judgeIndices(t, p, 0, 4)
			rows := solve(t, p.Fields(), fields{"near": 0, "count": 1}).Eigenvalues
			if len(rows) != 1 || math.Abs(real(rows[0].Value)) > rows[0].Error {
				t.Errorf("the nearest to 0 is %+v", rows)
			}
		})
	}
}

func TestExtremeEnds(t *testing.T) {
	t.Parallel()
	s, unit := newStudy(t), slab(0, 1, 1, 0, 1)
	for _, size := range []complex128{1e-12, 1e-6, 1, 1e3, 1e6} {
		for name, p := range map[string]reference.Problem{
			"tip mass":        withEnds(reference.Dirichlet(), tipMass(size), unit),
			"two tip masses":  withEnds(tipMass(-size), tipMass(1/size), unit),
			"tuned tip mass":  withEnds(reference.Dirichlet(), reference.Condition{U: []complex128{50 * size, -size}, PDU: []complex128{1}}, unit),
			"stiff spring":    withEnds(reference.Robin(-size, 1), reference.Robin(1, size), unit),
			"surface states":  withEnds(reference.Robin(size, 1), reference.Robin(-size, 1), unit),
			"λ with the flux": withEnds(reference.Neumann(), reference.Condition{U: []complex128{1}, PDU: []complex128{0, size}}, unit),
		} {
			t.Run(fmt.Sprint(name, " ", real(size)), func(t *testing.T) {
				t.Parallel()
				s.judgeIndices(t, p, 0, 6)
				s.judgeIndices(t, p, 100_000, 2)
			})
		}
	}
}

// With q = 0 the energy is a sum of positive terms, so no contrast makes λ ill conditioned.
func TestRandomContrastsOfTwelveDecades(t *testing.T) {
	s := newStudy(t)
	eachTrial(t, func(t *testing.T, g generator) {
		p := g.stack(2+g.IntN(5), 6)
		first, second := p.Layers[0], p.Layers[1]
		p.Layers[0].P, p.Layers[1].P = reference.Constant(1e-6), reference.Constant(1e6)
		if g.IntN(2) == 0 {
			first.R, second.R = reference.Constant(1e6), reference.Constant(1e-6)
			p.Layers[0], p.Layers[1] = first, second
		}
		if g.IntN(2) == 0 {
			p.Right = reference.Neumann()
		}
		s.judgeIndices(t, p, 0, 12)
		s.judgeIndices(t, p, int(g.decades(1, 8)), 2)
	})
}

func TestIntervalsFarFromZero(t *testing.T) {
	t.Parallel()
	s := newStudy(t)
	for _, a := range []float64{1e3, -1e6, 1e9, 1e12} {
		t.Run(fmt.Sprint("layers at ", a), func(t *testing.T) {
			t.Parallel()
			s.judgeIndices(t, reference.Clamped(slab(a, a+0.3, 1, 5, 2), slab(a+0.3, a+1, 3, -20, 1)), 0, 12)
		})
		t.Run(fmt.Sprint("parabola at ", a), func(t *testing.T) {
			t.Parallel()
			const curvature = 30
			p := schrodinger(a, a+1, polynomial(a, 0, 0, curvature))
			// q can be sampled only at float64 points, which lie epsilon |a| apart.
			want := standardOf(p)
			want.accuracy = usualAccuracy + epsilon*math.Abs(a)*curvature/want.scale
			s.judge(t, solveIndices(t, 0, 12, p.Fields()), want)
		})
	}
}

func TestHugeOffsetsInThePotential(t *testing.T) {
	t.Parallel()
	s := newStudy(t)
	for _, offset := range []float64{1e6, -1e6, 1e12, -1e12, 1e18} {
		for name, p := range map[string]reference.Problem{
			"layers":   reference.Clamped(slab(0, 0.4, 1, offset, 1), slab(0.4, 1, 2, 2*offset+512, 2)),
			"parabola": schrodinger(0, 1, polynomial(0.3, offset, 0, 300)),
		} {
			t.Run(fmt.Sprint(name, " ", offset), func(t *testing.T) {
				t.Parallel()
				s.judgeIndices(t, p, 0, 6)
			})
		}
	}
}

func TestHighIndices(t *testing.T) {
	t.Parallel()
	s := newStudy(t)
	for _, start := range thinned(3000, 100_000_000, 100_000) {
		n := float64(start)
		for name, family := range map[string]reference.Family{
			"two turning points": reference.Oscillator(2 * math.Ceil(math.Sqrt(2*n))),
			// |aₙ| < 3 n^(2/3), so the turning point is short of 1/2.
			"one turning point":       reference.Ramp(math.Exp2(math.Ceil(math.Log2(6 * math.Cbrt(n*n))))),
			"simple zero of r":        reference.PowerWeight(1),
			"fourth-order zero of r":  reference.PowerWeight(4),
			"double zero of r inside": reference.PinchedWeight(),
			"euler":                   reference.Euler(20),
		} {
			t.Run(fmt.Sprint(name, " ", start), func(t *testing.T) {
				t.Parallel()
				s.judge(t, solveIndices(t, start, 5, family.Fields), standard{truth: family, scale: family.Scale, accuracy: 1e-14})
			})
		}
	}
}

// One request runs through every regime, from no WKB panel to almost nothing else.
func TestLongListWithMovingTurningPoints(t *testing.T) {
	t.Parallel()
	family := reference.Oscillator(80)
	newStudy(t).judge(t, solveIndices(t, 0, 2000, family.Fields), standard{truth: family, scale: family.Scale})
}

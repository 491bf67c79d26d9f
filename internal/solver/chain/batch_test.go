package chain

import (
	"math"
	"math/rand/v2"
	"testing"

	"spps/internal/simd"
	"spps/internal/simd/simdtest"
	"spps/internal/solver/transfer"
)

func TestMain(m *testing.M) { simdtest.EachSet(m) }

// layers is a random stack in a batch and in a chain for each of its lanes. Its layers take the power
// series, turn or grow in all lanes, or differ from lane to lane.
type layers struct {
	batch  *Batch
	steps  []transfer.Steps
	chains [simd.Width]Chain[float64]
}

func randomLayers(tb testing.TB, random *rand.Rand, count int, changesFrame bool) *layers {
	tb.Helper()
	l := &layers{steps: make([]transfer.Steps, count)}
	l.batch = NewBatch(l)
	b := l.batch
	var lambdas simd.Lanes
	for lane := range simd.Width {
		c := &l.chains[lane]
		c.Lambda, c.Stiffness, c.Steps = 100+10*float64(lane)+random.Float64(), 0.3, make([]transfer.Step[float64], count)
		c.Left = End[float64]{U: random.NormFloat64(), V: 1, DV: -0.5, TermsU: 1, TermsV: 2}
		c.Right = End[float64]{V: 1, TermsV: 1}
		lambdas[lane], b.Stiffness, b.Left[lane], b.Right[lane] = c.Lambda, c.Stiffness, c.Left, c.Right
	}
	b.At.Set(lambdas[:])
	for i := range count {
		width := math.Exp(5*random.Float64() - 4)
		sum := transfer.Uniform(width, width*300*random.Float64(), width)
		sum.Noise = transfer.Triple{P: 1e-16 * width, Q: 1e-14 * width, R: 2e-16 * width}
		if b.Panels = append(b.Panels, &sum); i%7 == 3 {
			l.setInterface(i, &sum, changesFrame && i%2 == 0)
		} else {
			l.set(i, &sum)
		}
	}
	return l
}

func (l *layers) Fill(first int, steps []transfer.Steps) { copy(steps, l.steps[first:]) }

// setInterface makes step i a point mass, or a change of frame.
func (l *layers) setInterface(i int, sum *transfer.Summary[float64], changesFrame bool) {
	mass := sum.R
	if changesFrame {
		mass = 0
	}
	*sum = transfer.Uniform(0, 0, mass)
	sum.Gain, sum.ChangesFrame = 1, changesFrame
	l.steps[i].Describe(sum)
	for lane := range l.chains {
		c, own := &l.chains[lane], *sum
		step := &c.Steps[i]
		if step.M, step.D = [4]float64{1, 0, -c.Lambda * mass, 1}, [4]float64{2: -mass}; changesFrame {
			step.M = [4]float64{2, 0, 3, 0.5}
		}
		own.Terms = &[4]float64{step.M[0], 0, math.Abs(step.M[2]), step.M[3]}
		Measure(step, &own, c.Lambda)
		l.steps[i].Set(lane, step)
	}
}

func (l *layers) set(i int, sum *transfer.Summary[float64]) {
	steps, lambda := &l.steps[i], &l.batch.At.Lambda
	steps.Describe(sum)
	form, each := func(lambda float64, step *transfer.Step[float64]) { transfer.Constant(sum, lambda, step) }, false
	if sum.Reach > 300 {
		var sample transfer.Sample[float64]
		sample.A.Fill(sum.P)
		sample.B.Fill(sum.R)
		sample.C.Fill(sum.Q)
		series := transfer.NewFullSeries(&sample, sum)
		steps.SetSeries(series, sum, &l.batch.At, 300)
		form = func(lambda float64, step *transfer.Step[float64]) { series.Transfer(lambda-sum.Shift, step) }
	} else {
		each = !steps.SetWKB(nil, sum, &l.batch.At)
	}
	for lane := range l.chains {
		step := &l.chains[lane].Steps[i]
		form(lambda[lane], step)
		if Measure(step, sum, lambda[lane]); each {
			steps.Set(lane, step)
		}
	}
}

// productByHalves is WeightedProduct with each sweep kept whole on its own side of the node, as the
// kernel takes it.
func productByHalves(c *Chain[float64], node int, impedance float64) float64 {
	left, right := &c.FromLeft[node], &c.FromRight[node]
	product := WeightedProduct(c.Steps[:node], c.FromLeft, c.FromLeft, 2*left.Exp) + c.Left.WeightedProduct(&c.FromLeft[0], &c.FromLeft[0], 2*left.Exp)
	return product/Inner(left, left, impedance) +
		WeightedProduct(c.Steps[node:], c.FromRight[node:], c.FromRight[node:], 2*right.Exp)/Inner(right, right, impedance)
}

func TestBatchMatchesAChainInEachLane(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	counts := []int{blockSteps, blockSteps + 1, 2*blockSteps + 100}
	for count := 1; count <= 60; count++ {
		counts = append(counts, count)
	}
	for _, count := range counts {
		l := randomLayers(t, random, count, true)
		l.batch.At.Count -= count % simd.Width
		l.batch.Sweep()
		for lane := range l.batch.At.Count {
			agree := func(name string, got, want, tolerance float64) {
				if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
					t.Errorf("%d steps, lane %d: %s is %v, want %v", count, lane, name, got, want)
				}
			}
			c := &l.chains[lane]
			c.Sweep()
			node, impedance := c.Match()
			left, right, matched := l.batch.Match(lane)
			agree("the node", l.batch.node[lane], float64(node), 0)
			agree("the impedance", matched, impedance, 1e-14)
			agree("u from the left", math.Ldexp(left.U, left.Exp-c.FromLeft[node].Exp), c.FromLeft[node].U, 1e-8)
			agree("pu' from the right", math.Ldexp(right.V, right.Exp-c.FromRight[node].Exp), c.FromRight[node].V, 1e-8)
			agree("the weighted product", l.batch.WeightedProduct(lane), productByHalves(c, node, impedance), 1e-8)

			zeros := Zeros(c.Steps[:node], c.FromLeft)
			for i := node; i < count; i++ {
				zeros += zerosOn(&c.Steps[i], &c.FromRight[i], &c.FromRight[i+1], Leftwards)
			}
			agree("the count of zeros", l.batch.Zeros[lane], float64(zeros), 0)

			mode := c.Join(node, impedance, nil)
			ownEnd := c.Left.noise(selfProducts(new(State[float64]{U: math.Ldexp(mode[0].U, mode[0].Exp), V: math.Ldexp(mode[0].V, mode[0].Exp)})))
			if r := &c.FromRight[node]; node < count {
				scale := 1 / math.Sqrt(Inner(r, r, impedance))
				mode[node] = State[float64]{U: scale * r.U, V: scale * r.V}
			}
			noise, overshoot := l.batch.Inspect(lane)
			// The condition is weighed by its own solution, even where the first step takes the other.
			agree("the noise", noise, c.Noise(mode, mode, 0)-c.Left.noise(productsAt(&mode[0], &mode[0], 0))+ownEnd, 1e-8)
			agree("the overshoot", overshoot, c.Overshoot(mode, node), 1e-8)
		}
	}
}

func TestCoupledBatchMatchesACoupledChainInEachLane(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for count := 1; count <= 60; count++ {
		l, sigma := randomLayers(t, random, count, count%5 == 0), float64(1-count%2*2)
		closing := [3][4]float64{{1, 0, 0, 1}, {2, 0.5, 2, 1}, {0.5, 0, -3, 2}}[count%3]
		batch := CoupledBatch{Coupled: Coupled[float64]{Closing: closing}, Sigma: sigma}
		l.batch.At.Count -= count % simd.Width
		batch.Sweep(l.batch)
		for lane := range l.batch.At.Count {
			c := Coupled[float64]{Chain: l.chains[lane], Closing: closing}
			want := c.Determinant(sigma)
			got, err := batch.Monodromy(lane)
			if err != nil {
				t.Fatal(err)
			}
			noise, weight := batch.Inspect()
			rate, _ := c.Rate()
			unit := math.Ldexp(1, got.Exp-want.Exp)
			for name, pair := range map[string][2]float64{
				"value": {unit * got.Value, want.Value}, "slope": {unit * got.Slope, want.Slope}, "noise": {unit * noise, want.Noise},
				"weight": {unit * weight, c.Weight}, "rate": {got.Rate, rate}, "zeros": {float64(got.Zeros), float64(Zeros(c.Steps, c.FromLeft))},
			} {
				if !(math.Abs(pair[0]-pair[1]) <= 1e-8*math.Abs(pair[1])) {
					t.Errorf("%d steps, lane %d: the %s is %v, want %v", count, lane, name, pair[0], pair[1])
				}
			}
		}
	}
}

// BenchmarkBatch times the four passes over 64 steps, which do about 60 multiplications or
// multiply-adds for each step and lane.
func BenchmarkBatch(b *testing.B) {
	const steps, multiplyAdds = 64, 60
	batch := randomLayers(b, rand.New(rand.NewPCG(2, 2)), steps, false).batch
	simdtest.Share(b, steps*multiplyAdds*simd.Width, func() {
		batch.Sweep()
		batch.Inspect(0)
	})
}

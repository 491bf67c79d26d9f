package simd

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomMatrix(rng *rand.Rand, rows, columns int, isComplex bool) Matrix {
	m := NewMatrix(rows, columns, isComplex)
	for k := range Values(m.Data) {
		Values(m.Data)[k] = rng.NormFloat64()
	}
	return m
}

func TestMultiplyIsTheProductAtEachPlace(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		rows, inner, columns, width := 1+rng.IntN(4), rng.IntN(5), 1+rng.IntN(11), 1+rng.IntN(len(Block{}))
		isComplex, mode := rng.IntN(2) == 0, Mode(rng.IntN(8))
		whole, stored, b := randomMatrix(rng, rows+2, columns+1, isComplex), randomMatrix(rng, inner, rows, isComplex), randomMatrix(rng, inner, columns, isComplex)
		before, out, a := whole, whole.Part(1, 1, rows, columns), stored.Transposed()
		before.Data = slices.Clone(whole.Data)
		switch rng.IntN(3) {
		case 0:
			Multiply(&out, &a, &b, mode, width)
		case 1:
			Multiply(&out, &stored, &b, mode|TransposeA, width)
		default:
			Multiply(&out, &a, new(b.Transposed()), mode|TransposeB, width)
		}
		for k := range whole.Rows * whole.Columns * width {
			i, j, place := k/width/whole.Columns, k/width%whole.Columns, k%width
			want := before.At(i, j, place)
			if i > 0 && i <= rows && j > 0 {
				var sum complex128
				for l := range inner {
					if factor := a.At(i-1, l, place); mode&Conjugate != 0 {
						sum += cmplx.Conj(factor) * b.At(l, j-1, place)
					} else {
						sum += factor * b.At(l, j-1, place)
					}
				}
				want = want*complex(float64(mode&Accumulate), 0) + sum*complex(1-float64(mode&Negate), 0)
			}
			if got := whole.At(i, j, place); cmplx.Abs(got-want) > 1e-14 {
				t.Fatalf("mode %d, entry (%d, %d) at %d: got %v, want %v", mode, i, j, place, got, want)
			}
		}
	}
}

func TestWeighIsALinearCombination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		rows, inner, width := 1+rng.IntN(11), 1+rng.IntN(16), 1+rng.IntN(len(Block{}))
		basis, weights, out := randomMatrix(rng, inner, 1, false), Values(randomMatrix(rng, rows, 1, false).Data)[:rows*inner], make([]Block, 2*rows)
		Weigh(out, 2, weights, basis.Data, width)
		for k := range rows * width {
			row, place, want := k/width, k%width, 0.0
			for j, block := range basis.Data {
				want += weights[row*inner+j] * block[place]
			}
			if math.Abs(out[2*row][place]-want) > 1e-14 || out[2*row+1] != (Block{}) {
				t.Fatalf("row %d of %d at %d: got %v, want %v", row, rows, place, out[2*row][place], want)
			}
		}
	}
}

func TestSizesAndPeak(t *testing.T) {
	m, out := randomMatrix(rand.New(rand.NewPCG(1, 3)), 2, 3, true), NewMatrix(2, 3, false)
	Sizes(&out, &m, len(Block{}))
	if z := m.At(1, 2, 15); out.Re(1, 2)[15] != math.Abs(real(z))+math.Abs(imag(z)) {
		t.Errorf("the size of %v is %v", z, out.Re(1, 2)[15])
	}
	for k := range 3 * len(Block{}) {
		blocks := []Block{ones, ones, ones}
		if Values(blocks)[k] = -2; Peak(blocks) != 2 {
			t.Errorf("with -2 at %d the peak is %v", k, Peak(blocks))
		}
		if Values(blocks)[k] = math.NaN(); !math.IsNaN(Peak(blocks)) {
			t.Errorf("with NaN at %d the peak is %v", k, Peak(blocks))
		}
	}
}

func TestOrthonormaliseFactorsAFrame(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for range 50 {
		columns, width, isComplex := 1+rng.IntN(5), 1+rng.IntN(len(Block{})), rng.IntN(2) == 0
		frame, triangle := randomMatrix(rng, columns+3+rng.IntN(4), columns, isComplex), randomMatrix(rng, columns, columns, isComplex)
		q, gram, volume := frame, NewMatrix(columns, columns, isComplex), ones
		q.Data = slices.Clone(frame.Data)
		Orthonormalise(&q, &triangle, 1+rng.IntN(2), &volume, width)
		Multiply(&gram, &q, &q, Adjoint, width)
		for place := range width {
			for j := range columns {
				volume[place] *= triangle.Re(j, j)[place]
				gram.Re(j, j)[place]--
				for i := range frame.Rows {
					rest := frame.At(i, j, place) - q.At(i, j, place)/triangle.At(j, j, place)
					for k := range j {
						rest -= q.At(i, k, place) * triangle.At(k, j, place)
					}
					if off := gram.At(i%columns, j, place); cmplx.Abs(rest) > 1e-14 || cmplx.Abs(off) > 1e-13 {
						t.Fatalf("entry (%d, %d) at %d: Q R is off by %g, and QᴴQ by %g", i, j, place, rest, off)
					}
				}
			}
			if math.Abs(volume[place]-1) > 1e-14 {
				t.Fatalf("the volume is %v times det R", volume[place])
			}
		}
	}
}

func TestAddToAddsEachBlock(t *testing.T) {
	sums := []Block{{0: 1}, {15: 2}, {3: 5}}
	if AddTo(sums[:2], []Block{{0: 2, 9: 1}, {15: 4}, ones}); !slices.Equal(sums, []Block{{0: 3, 9: 1}, {15: 6}, {3: 5}}) {
		t.Errorf("got %v", sums)
	}
}

func TestDotsSetsOnePlace(t *testing.T) {
	from, out := []Block{{0: 2, 7: 3, 15: 5}, {8: 7}}, make([]Block, 3)
	if Dots(out, 9, from, &Block{0: 1, 7: 10, 8: -1, 15: 100}); !slices.Equal(out, []Block{{9: 532}, {9: -7}, {}}) {
		t.Errorf("got %v", out)
	}
}

func TestAddMultipleTakesRealAndComplexEntries(t *testing.T) {
	for _, c := range []struct{ sum, x, want []Block }{
		{[]Block{{3: 1}}, []Block{{3: 5}}, []Block{{3: 11}}},
		{[]Block{{3: 1}, {}}, []Block{{3: 5}}, []Block{{3: 11}, {3: 15}}},
		{[]Block{{3: 1}, {3: 4}}, []Block{{3: 5}, {3: 7}}, []Block{{3: -10}, {3: 33}}},
	} {
		if AddMultiple(c.sum, 2+3i, c.x); !slices.Equal(c.sum, c.want) {
			t.Errorf("got %v, want %v", c.sum, c.want)
		}
	}
}

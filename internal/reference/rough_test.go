package reference

import (
	"math"
	"testing"
)

func assertClose(t *testing.T, got, want Number, err error) {
	t.Helper()
	if err != nil || got.Sub(want).Abs() > 4*Resolution*want.Abs() {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

// A weightless layer with q = 0 is a contact resistance h/p.
func TestJointActsAsAWeightlessLayer(t *testing.T) {
	stack := Clamped(Slab(0, 1, 1, 0, 1), Slab(1, 1.5, 2, 0, 0), Slab(1.5, 2, 3, 1, 2))
	n := Network{Problem: Clamped(stack.Layers[0], Slab(1, 1.5, 3, 1, 2)), Joints: map[int]Joint{1: {{{1, 0.25}, {0, 1}}}}}
	assertClose(t, n.Characteristic(Complex(7+2i)), stack.Characteristic(Complex(7+2i)), nil)
}

// The free ring of length 1 has the eigenvalues (θ + 2πn)².
func TestRingWithAPhase(t *testing.T) {
	n := Network{Problem: Clamped(Slab(0, 1, 1, 0, 1)), Coupling: &Coupling{Identity(), 1}}
	zeros, err := n.Zeros([]complex128{28}, 1)
	if err != nil {
		t.Fatal(err)
	}
	assertClose(t, zeros[0], one.Sub(pi).Sub(pi).square(), nil)
	if count, err := n.Winding(Circle(0, 21*21*math.Pi*math.Pi)); err != nil || count != 21 {
		t.Errorf("got %d zeros, %v, want 21", count, err)
	}
}

func TestLatticeAgreesWithItsLayers(t *testing.T) {
	var layers []Layer
	for x := 0.0; x < 3; x++ {
		layers = append(layers, Slab(x, x+0.25, 2, 30, 1), Slab(x+0.25, x+1, 1, 0, 1))
	}
	for index := range 9 {
		want, err := Clamped(layers...).Eigenvalue(index, 1)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Lattice{layers[:2], 3, Walls}.Eigenvalue(index, 1)
		assertClose(t, got, want, err)
		free := []Layer{Slab(0, 1, 1, 0, 1)}
		got, err = Lattice{free, 4, Antiperiodic}.Eigenvalue(index, 1)
		assertClose(t, got, pi.Mul(Real(float64(index+1-index%2)/4)).square(), err)
		got, err = Lattice{free, 4, Periodic}.Eigenvalue(index+1, 1)
		assertClose(t, got, pi.Mul(Real(float64(index+2-index%2)/4)).square(), err)
	}
}

// With dt = s^(-3/4) ds each side is a string of length 4.
func TestCuspsAgreeWithAWarp(t *testing.T) {
	side := &Cusp{Power{1, 0.75}, Power{2i, -0.75}, Power{1, -0.75}}
	for length, c := range map[float64]Cusps{4: NewCusps(0, nil, side), 8: NewCusps(0, side, side)} {
		want := Warp{Length: Real(length)}.Family(1, 2i).Exact(6)
		zeros, err := c.Zeros([]complex128{want.Rounded()}, 1)
		if err != nil {
			t.Fatal(err)
		}
		assertClose(t, zeros[0], want, nil)
	}
}

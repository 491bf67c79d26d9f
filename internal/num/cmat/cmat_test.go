package cmat_test

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"spps/internal/num/cmat"
)

func random(r *rand.Rand, rows, columns int) cmat.Matrix {
	m := cmat.New(rows, columns)
	for k := range m.Data {
		m.Data[k] = complex(r.NormFloat64(), r.NormFloat64())
	}
	return m
}

func companion(n int) cmat.Matrix {
	m := cmat.New(n, n)
	for i := range n {
		m.Row(i)[(i+1)%n] = 1
	}
	return m
}

func TestSchurFormsAreOrderedAndExact(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	jordan := cmat.Matrix{Rows: 3, Columns: 3, Data: []complex128{1, 0, 0, 1, 1, 0, 0, 1, -1}}
	for _, a := range []cmat.Matrix{random(r, 1, 1), random(r, 2, 2), random(r, 7, 7), random(r, 32, 32), companion(2), companion(6), jordan, cmat.New(3, 3)} {
		s, n := cmat.Triangulate(a.Clone()), a.Rows
		count := s.Reorder(func(z complex128) bool { return real(z) < 0 })
		alone := cmat.AppendEigenvalues(nil, a.Clone(), 1e-16)
		for i := range n {
			// A double eigenvalue has half the digits.
			z := s.T.At(i, i)
			if !slices.ContainsFunc(alone, func(w complex128) bool { return cmplx.Abs(w-z) < 1e-7 }) {
				t.Errorf("order %d: %v is not among %v", n, z, alone)
			}
			if (real(z) < 0) != (i < count) || s.T.Block(i, 0, 1, i).Peak() != 0 {
				t.Errorf("order %d: row %d of %v is out of place", n, i, s.T)
			}
		}
		residual, overlap := a.Clone().AddProduct(-1, s.Q.Times(s.T), s.Q.Adjoint()).Peak(), cmat.Identity(n).AddProduct(-1, s.Q, s.Q.Adjoint()).Peak()
		if !(residual < 1e-13 && overlap < 1e-13) {
			t.Errorf("order %d: the residual is %g, and Q is unitary to %g", n, residual, overlap)
		}
	}
}

func TestSylvesterSolvesItsEquation(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(3, 4))
	a, b, c := cmat.Triangulate(random(r, 3, 3)).T, cmat.Triangulate(random(r, 4, 4)).T, random(r, 3, 4)
	x := cmat.Sylvester(a, b, c.Clone())
	if residual := c.AddProduct(-1, a, x).AddProduct(1, x, b).Peak(); !(residual < 1e-13) {
		t.Errorf("the residual is %g", residual)
	}
}

func TestEliminationFindsRankKernelAndDeterminant(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(5, 6))
	a := random(r, 5, 3).Times(random(r, 3, 5))
	f, x := cmat.Factor(a.Clone(), 1e-12), cmat.New(5, 1)
	for _, v := range f.Kernel() {
		if size := a.Times(cmat.Matrix{Rows: 5, Columns: 1, Data: v}).Peak(); !(size < 1e-13) {
			t.Errorf("a vector of the kernel leaves %g", size)
		}
	}
	b := a.Times(random(r, 5, 1))
	if unmet := f.Solve(x.Data, b.Data); f.Rank != 3 || len(f.Kernel()) != 2 || !(unmet < 1e-13 && b.AddProduct(-1, a, x).Peak() < 1e-13) {
		t.Errorf("the rank is %d, and %g is unmet", f.Rank, unmet)
	}
	if unmet := f.Solve(x.Data, random(r, 5, 1).Data); unmet < 1e-3 {
		t.Errorf("only %g of a random vector is unmet", unmet)
	}
	if got := cmat.Factor(companion(4), 0).Determinant(); got != -1 {
		t.Errorf("a cycle of four has the determinant %v", got)
	}
}

func TestAnAnnihilatorFollowsItsFrame(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(7, 8))
	frame, slope, order := random(r, 5, 2), random(r, 5, 2), []int{3, 0, 1, 2, 4}
	w := cmat.Annihilate(frame, slope, order)
	if size, change := w.Rows.Times(frame).Peak(), w.Slope.Times(frame).AddProduct(1, w.Rows, slope).Peak(); !(size < 1e-14 && change < 1e-13) {
		t.Errorf("the rows leave %g, and their derivative %g", size, change)
	}
	const step = 1e-7
	moved := cmat.Annihilate(frame.Clone().AddProduct(step, slope, cmat.Identity(2)), slope, order)
	if quotient := (moved.Minor - w.Minor) / step; !(cmplx.Abs(quotient-w.MinorSlope) < 1e-5) {
		t.Errorf("the minor has the derivative %v, want %v", w.MinorSlope, quotient)
	}
}

func TestEigenvaluesOfACompanionMatrixAreTheRoots(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 100 {
		n := 1 + trial%8
		roots, polynomial := make([]complex128, n), []complex128{1}
		for k := range roots {
			// Every other trial has the roots of unity, on which the plain QR method stalls.
			if roots[k] = complex(rng.NormFloat64(), rng.NormFloat64()); trial%16 < 8 {
				roots[k] = cmplx.Pow(-1, complex(2*float64(k)/float64(n), 0))
			}
			polynomial = append(polynomial, 0)
			for j := k + 1; j > 0; j-- {
				polynomial[j] -= roots[k] * polynomial[j-1]
			}
		}
		a := make([]complex128, n*n)
		for j := range n {
			if a[(n-1)*n+j] = -polynomial[n-j]; j > 0 {
				a[(j-1)*n+j] = 1
			}
		}
		got := cmat.AppendEigenvalues(nil, cmat.Matrix{Rows: n, Columns: n, Data: a}, 1e-10)
		for _, root := range roots {
			if !slices.ContainsFunc(got, func(z complex128) bool { return cmplx.Abs(z-root) < 1e-6 }) {
				t.Fatalf("got %v, want %v", got, roots)
			}
		}
	}
}

package acceptance_test

import (
	"math"
	"testing"
)

// profile returns a table of a shear layer.
func profile(rows int) fields {
	x, y := make([]float64, rows), make([]float64, rows)
	for k := range x {
		x[k] = 8*float64(k)/float64(rows-1) - 4
		y[k] = math.Tanh(x[k])
	}
	return fields{"x": x, "y": y, "interpolation": "cubic"}
}

// BenchmarkPlane decodes and solves problems whose eigenvalues are sought in the complex plane.
func BenchmarkPlane(b *testing.B) {
	box := func(re0, re1, im0, im1 float64) fields {
		return fields{"re": []float64{re0, re1}, "im": []float64{im0, im1}}
	}
	rayleigh := func(flow any) fields {
		return fields{
			"equation": "(U - c)*(psi'' - psi/4) = U''*psi", "eigenvalue": "c", "functions": fields{"U": flow},
			"interval": []int{-4, 4}, "region": box(-0.5, 0.5, 0.05, 1),
		}
	}
	damped := func(rows int) fields {
		return fields{"equation": "u'' = (lambda^2 + a*lambda)*u", "functions": fields{"a": profile(rows)}, "interval": []int{-4, 4}}
	}
	for _, c := range []struct {
		name    string
		request fields
	}{
		{"moving-string-400", fields{"equation": "0.75*u'' - lambda*u' - lambda^2*u", "interval": []int{0, 1}, "count": 400}},
		{"delay", fields{"equation": "u'' + 2*u - 3*sin(x)*exp(-lambda)*u = lambda*u", "interval": []any{0, "pi"}, "region": box(-2.6, 3, -12, 12)}},
		{"rayleigh", rayleigh("tanh(x)")},
		{"rayleigh-1000-rows", rayleigh(profile(1000))},
		{"damped-1000-rows", damped(1000)},
		{"damped-100000-rows", damped(100000)},
	} {
		body := encode(b, c.request)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if len(solve(b, body)) == 0 {
					b.Fatal("no rows")
				}
			}
		})
	}
}

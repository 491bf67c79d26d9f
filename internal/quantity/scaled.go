package quantity

import (
	"math"
	"math/cmplx"

	"spps/internal/num"
	"spps/internal/quantity/integrand"
)

// scaled is the number value·2^exp, with a value of moderate size.
type scaled struct {
	value complex128
	exp   int
}

func newScaled(value complex128, exp int) scaled {
	if size := num.Size(value); size > 0 && num.Finite(size) {
		shift := math.Ilogb(size)
		return scaled{num.Ldexp(value, -shift), exp + shift}
	}
	return scaled{value, 0}
}

// scaledExp returns exp z.
func scaledExp(z complex128) scaled {
	size, exp := integrand.SplitExp(real(z))
	if imag(z) == 0 {
		return scaled{complex(size, 0), exp}
	}
	return scaled{cmplx.Rect(size, imag(z)), exp}
}

func (w scaled) times(v scaled) scaled { return scaled{w.value * v.value, w.exp + v.exp} }

// plainExponent is the largest exponent that is multiplied out. Derived: a product of seven such factors
// stays in range.
const plainExponent = 128

// timesNumber returns z·w, with the exponent 0 unless w is far from 1.
func (w scaled) timesNumber(z complex128) scaled {
	if -plainExponent <= w.exp && w.exp <= plainExponent {
		return scaled{num.Scale(num.Pow2(w.exp), w.value) * z, 0}
	}
	return scaled{w.value * z, w.exp}
}

// direction returns z/|z|, or 1 if z has none.
func direction(z complex128) complex128 {
	if z == 0 || !num.Finite(z) {
		return 1
	}
	return z / complex(cmplx.Abs(z), 0)
}

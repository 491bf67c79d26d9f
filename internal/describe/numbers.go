package describe

import (
	"encoding/json"
	"math"
	"math/cmplx"

	"spps/internal/solver"
)

// Number is written as in a request: "inf" and "-inf" are texts. NaN is null.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	switch x := float64(n); {
	case math.IsNaN(x):
		return []byte("null"), nil
	case math.IsInf(x, 1):
		return []byte(`"inf"`), nil
	case math.IsInf(x, -1):
		return []byte(`"-inf"`), nil
	case x == 0:
		return []byte("0"), nil
	}
	return json.Marshal(float64(n))
}

// Complex is a scalar.
type Complex struct {
	Re Number `json:"re"`
	Im Number `json:"im"`
}

// ComplexOf returns the parts of z.
func ComplexOf(z complex128) Complex { return Complex{Number(real(z)), Number(imag(z))} }

func complexOrNil(z complex128) *Complex {
	if cmplx.IsNaN(z) {
		return nil
	}
	return new(ComplexOf(z))
}

// Search holds the value of whichever of near, range and region was given.
type Search struct {
	Near   *Complex `json:"near,omitempty"`
	Re     []Number `json:"re,omitempty"`
	Im     []Number `json:"im,omitempty"`
	Center *Complex `json:"center,omitempty"`
	Radius float64  `json:"radius,omitempty"`
}

func searchOf(query solver.Query) Search {
	pair := func(ends [2]float64) []Number { return []Number{Number(ends[0]), Number(ends[1])} }
	switch region := query.Region; {
	case query.Selection == solver.Nearest:
		return Search{Near: complexOrNil(query.Near)}
	case query.Selection == solver.InRange:
		return Search{Re: pair(query.Range)}
	case query.Selection != solver.InRegion:
		return Search{}
	case region.Radius > 0:
		return Search{Center: complexOrNil(region.Center), Radius: region.Radius}
	default:
		return Search{Re: pair(region.Re), Im: pair(region.Im)}
	}
}

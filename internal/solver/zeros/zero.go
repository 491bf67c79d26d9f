package zeros

import (
	"errors"
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// Zero is a zero with its error. A multiple one may be several that rounding cannot tell apart.
type Zero struct {
	Value        complex128
	Error        float64
	Multiplicity int
}

// refine returns either the zero of a box, or its parts that hold zeros.
func (f *Finder) refine(b *box) (zero *Zero, parts []*box, err error) {
	if b.count == 1 {
		var found [1]Zero
		if count, err := f.newton(found[:], []complex128{b.mean()}, []Rect{b.Rect}); count > 0 || err != nil {
			return &found[0], nil, err
		}
	}
	halves, err := f.split(b)
	if errors.Is(err, ErrNoise) {
		zero, err = f.cluster(b)
		return zero, nil, err
	}
	if err != nil {
		return nil, nil, err
	}
	for _, half := range halves {
		if half.count == b.count && b.count > 1 {
			if half, err = f.closeIn(half); err != nil {
				return nil, nil, err
			}
		}
		if half.count > 0 {
			parts = append(parts, half)
		}
	}
	return nil, parts, nil
}

const (
	// clusterNodes is the number of points on the circle round a cluster, and clusterRatio the least
	// ratio of its radius to the cluster's size, and of the distance to other zeros to its radius.
	// Derived as a pair: the rule's error is about clusterRatio^-clusterNodes = 2⁻⁶⁴.
	clusterNodes, clusterRatio = 32, 4
	// widestCircle bounds the radius in sizes of the cluster. Tuned: there Φ is far above its noise, and a
	// wider circle only adds rounding to the sum.
	widestCircle = 1e4
)

// cluster returns the zeros of a box that cannot be cut, as one, with the box's size as its error.
//
// Each of them is ill-conditioned, but their mean is not: it is (1/2πi m) ∮ z Φ'/Φ dz on a circle far
// from them and from all other zeros, where the trapezoidal rule converges like a power of the
// ratio of those distances.
func (f *Finder) cluster(b *box) (*Zero, error) {
	mean := b.mean()
	size := b.Farthest(mean)
	if radius := min(b.isolation.depth(mean)/clusterRatio, widestCircle*size, 1/b.edges[0][0][0].rate); radius > clusterRatio*size {
		var arms, circle [clusterNodes]complex128
		for k := range arms {
			arms[k] = cmplx.Rect(radius, 2*math.Pi*(float64(k)+0.5)/clusterNodes)
			circle[k] = mean + arms[k]
		}
		samples, err := f.evaluate(false, circle[:]...)
		if err != nil {
			return nil, err
		}
		var sum complex128
		for k, arm := range arms {
			sum += arm * arm * samples[k].Slope * num.Inv(samples[k].Value)
		}
		if better := mean + sum/complex(clusterNodes*float64(b.count), 0); b.depth(better) >= 0 {
			mean = better
		}
	}
	return &Zero{Value: mean, Error: b.Farthest(mean), Multiplicity: b.count}, nil
}

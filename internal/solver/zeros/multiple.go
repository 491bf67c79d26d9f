package zeros

import (
	"errors"

	"spps/internal/num"
)

const (
	// closeMargin is the size of a box round a cluster, in units of the last step towards it, and also the factor by
	// which that grows if it fails. Tuned.
	closeMargin = 16
	// closeTries caps those boxes. Tuned.
	closeTries = 3
)

// closeIn returns a much smaller box with all the zeros of b if they are multiple or clustered, and else b. Cuts
// would take a hundred contours to come as near.
//
// Newton's step times the multiplicity converges to a cluster as to a simple zero, until it is inside it.
func (f *Finder) closeIn(b *box) (*box, error) {
	z, last := b.mean(), b.Farthest(b.Centre())
	for range newtonSteps {
		samples, err := f.evaluate(false, z)
		if err != nil {
			return nil, err
		}
		step := num.Scale(-float64(b.count), samples[0].Value*num.Inv(samples[0].Slope))
		if !samples[0].Clear() || !(num.Abs(step) < last/2) {
			break
		}
		z, last = z+step, num.Abs(step)
	}
	for try, half := 0, closeMargin*max(last, num.Eps*num.Abs(z)); try < closeTries && closeMargin*half < b.depth(z); try, half = try+1, closeMargin*half {
		small, err := f.enclose(Square(z, half))
		if err == nil && small.count == b.count {
			small.isolation = b.isolation
			return small, nil
		}
		if err != nil && !errors.Is(err, ErrNoise) {
			return nil, err
		}
	}
	return b, nil
}

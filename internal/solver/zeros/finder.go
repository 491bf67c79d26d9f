package zeros

import (
	"errors"

	"spps/internal/num"
)

// The ways in which a search fails. An error of the Function, such as a cancellation, is passed on as it is.
var (
	// ErrNoise says that the function is lost in rounding along every line that was tried.
	ErrNoise = errors.New("no contour stays clear of the rounding error")
	// ErrBudget says that the contours need more samples than MaxSamples or MaxPath.
	ErrBudget = errors.New("the contours are too long")
	// ErrTooMany says that an area holds more zeros than the limit.
	ErrTooMany = errors.New("too many zeros")
)

const (
	// MaxSamples bounds the evaluations of one Finder. Tuned: a zero that has to be cut out costs about 60.
	MaxSamples = 20_000_000
	// MaxPath bounds the samples on one side of a contour, which are all kept in memory. Tuned: a side
	// needs up to two for each zero beside it.
	MaxPath = 500_000
)

// Finder searches for the zeros of F, within one budget of samples for all its searches. It is not
// safe for concurrent use.
type Finder struct {
	F Function
	// Batch is the number of points that F evaluates for about the price of one, if that is more than 1.
	Batch int

	// spent counts the evaluations of F.
	spent int
	// seeds are all the zeros of the small box seedBox, from which those of a larger one are extrapolated.
	seeds   []Zero
	seedBox Rect
	// points and samples hold the current batch, so that an evaluation allocates nothing. The circle
	// round a cluster is the largest batch.
	points  [clusterNodes]complex128
	samples [clusterNodes]Sample
	// places holds the new points of a round of trace, steps the steps that they cut, and fresh their samples.
	places []complex128
	steps  []int
	fresh  []point
}

// evaluate returns Φ at up to clusterNodes points, or with an error at those before the one that
// failed. The samples are valid until the next call.
func (f *Finder) evaluate(withRate bool, points ...complex128) ([]Sample, error) {
	if f.spent += len(points); f.spent > MaxSamples {
		return nil, ErrBudget
	}
	size := copy(f.points[:], points)
	for k := range size {
		f.samples[k].SkipRate = !withRate
	}
	n, err := f.F.Evaluate(f.points[:size], f.samples[:size])
	return f.samples[:n], err
}

// contourPoints sets out[i] to the point of a contour at zs[i]. It returns the first failure in the
// order of the points, which is ErrNoise where Φ has no known argument.
func (f *Finder) contourPoints(out []point, zs ...complex128) error {
	for start := 0; start < len(zs); start += clusterNodes {
		samples, err := f.evaluate(true, zs[start:min(start+clusterNodes, len(zs))]...)
		for i := range samples {
			s, p := &samples[i], &out[start+i]
			if !s.Clear() {
				return ErrNoise
			}
			p.z, p.log, p.g, p.rate, p.verdict = zs[start+i], s.Log(), s.Slope*num.Inv(s.Value), s.Rate, untested
		}
		if err != nil {
			return err
		}
	}
	return nil
}

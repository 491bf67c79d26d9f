package zeros

import (
	"errors"
	"math"
	"math/cmplx"

	"spps/internal/num"
)

// The directions of the edges of a box.
const (
	horizontal = iota
	vertical
)

// box is a rectangle whose zeros have been counted.
type box struct {
	Rect
	// edges[horizontal] are the bottom and the top, and edges[vertical] the left and the right.
	edges [2][2]path
	count int
	// isolation is the largest box known to hold the same zeros and no others.
	isolation Rect
}

// newBox counts the zeros inside the edges.
func newBox(edges [2][2]path) (*box, error) {
	bottom, top := edges[horizontal][0], edges[horizontal][1]
	b := &box{Rect: Rect{bottom[0].z, top[len(top)-1].z}, edges: edges}
	b.isolation = b.Rect
	b.count = int(math.Round((bottom.argChange() + edges[vertical][1].argChange() - top.argChange() - edges[vertical][0].argChange()) / (2 * math.Pi)))
	if b.count < 0 {
		return nil, ErrNoise // an analytic function has no poles
	}
	return b, nil
}

// corners holds those of a rectangle: the bottom and then the top, each from left to right.
type corners [4]point

func (f *Finder) cornersOf(r Rect, c *corners) error {
	return f.contourPoints(c[:], r.Lo, complex(real(r.Hi), imag(r.Lo)), complex(real(r.Lo), imag(r.Hi)), r.Hi)
}

// roughCount estimates the number of zeros in the circle through the corners of a square, which is the mean of z·Φ'/Φ on it.
// Where the terms of that mean cancel, it errs on the high side.
func (c *corners) roughCount() float64 {
	centre := Rect{c[0].z, c[3].z}.Centre()
	var sum, size float64
	for k := range c {
		term := (c[k].z - centre) * c[k].g
		sum, size = sum+real(term), size+num.Abs(term)
	}
	return max(sum, size/2) / float64(len(c))
}

// enclose counts the zeros of a rectangle by following arg Φ round it.
func (f *Finder) enclose(r Rect) (*box, error) {
	var c corners
	if err := f.cornersOf(r, &c); err != nil {
		return nil, err
	}
	return f.join(&c)
}

// join is enclose for corners that have been sampled.
func (f *Finder) join(c *corners) (*box, error) {
	lines := []path{{c[0], c[1]}, {c[2], c[3]}, {c[0], c[2]}, {c[1], c[3]}}
	if err := f.trace(lines); err != nil {
		return nil, err
	}
	return newBox([2][2]path{horizontal: [2]path(lines), vertical: [2]path(lines[2:])})
}

// mean estimates the mean of the zeros as (1/2πi m) ∮ z Φ'/Φ dz, from the samples on the edges.
func (b *box) mean() complex128 {
	origin := b.Centre()
	sum := b.edges[horizontal][0].moment(origin) + b.edges[vertical][1].moment(origin) -
		b.edges[horizontal][1].moment(origin) - b.edges[vertical][0].moment(origin)
	mean := origin + sum/complex(0, 2*math.Pi*float64(b.count))
	if cmplx.IsNaN(mean) {
		return origin
	}
	return b.Nearest(mean)
}

// cutShares are the places tried for a cut, as shares of a side. Tuned: none is a simple fraction,
// because spectra lie on the axes and diagonals of symmetric boxes.
var cutShares = [...]float64{0.4713, 0.5891, 0.3527, 0.7129, 0.2383, 0.8263}

// thinnest is the ratio of its sides beyond which a box is not made thinner still. Tuned: a sliver has
// long edges close to its zeros, which need many samples.
const thinnest = 8

// split cuts a box in two, across its longer side if it can. It returns ErrNoise if it cannot.
func (f *Finder) split(b *box) (parts [2]*box, err error) {
	sides := [2]float64{horizontal: real(b.Hi - b.Lo), vertical: imag(b.Hi - b.Lo)}
	longer := horizontal
	if sides[vertical] > sides[horizontal] {
		longer = vertical
	}
	for _, direction := range [2]int{longer, 1 - longer} {
		if thinnest*sides[direction] < sides[longer] {
			break
		}
		for _, share := range cutShares {
			if parts, err = f.splitAt(b, direction, share*sides[direction]); !errors.Is(err, ErrNoise) {
				return parts, err
			}
		}
	}
	return parts, ErrNoise
}

// splitAt cuts the two edges that run in a direction, at a distance from their starts.
func (f *Finder) splitAt(b *box, direction int, distance float64) (parts [2]*box, err error) {
	offset := [2]complex128{horizontal: complex(distance, 0), vertical: complex(0, distance)}[direction]
	edges := [2][2][2]path{b.edges, b.edges}
	var at [2]complex128
	for k, edge := range b.edges[direction] {
		if at[k] = edge[0].z + offset; at[k] == edge[0].z || at[k] == edge[len(edge)-1].z {
			return parts, ErrNoise
		}
	}
	var ends [2]point
	if err = f.contourPoints(ends[:], at[:]...); err != nil {
		return parts, err
	}
	first, firstParts := b.edges[direction][0].cutStep(&ends[0])
	second, secondParts := b.edges[direction][1].cutStep(&ends[1])
	lines := []path{firstParts[0], firstParts[1], secondParts[0], secondParts[1], {ends[0], ends[1]}}
	if err = f.trace(lines); err != nil {
		return parts, err
	}
	for k, step := range [...]int{first, second} {
		if edges[0][direction][k], edges[1][direction][k], err = b.edges[direction][k].cut(step, lines[2*k:]); err != nil {
			return parts, err
		}
	}
	edges[0][1-direction][1], edges[1][1-direction][0] = lines[4], lines[4]
	for k := range parts {
		if parts[k], err = newBox(edges[k]); err != nil {
			return parts, err
		}
		if parts[k].count == b.count {
			parts[k].isolation = b.isolation
		}
	}
	if parts[0].count+parts[1].count != b.count {
		return parts, ErrNoise
	}
	return parts, nil
}

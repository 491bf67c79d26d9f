package spectrum

import (
	"cmp"
	"math/cmplx"
	"slices"

	"spps/internal/solver/zeros"
)

// outwards is nearest beside a singular set that no one box can approach, given the reach of the square that was refused, and why.
// It searches tiles in the order of their distance from the centre, and quarters those that are refused, until enough zeros are
// nearer than any tile that is left.
func (s *search) outwards(centre complex128, reach float64, start, count int, refusal error) ([]Eigenvalue, error) {
	// Derived: the first tile holds the disc of twice the reach. The level of the centre, on which zeros often lie, is a third of the way
	// up, and so stays a third from the edge of every tile. The width is no simple fraction.
	const below, above, left, right = 2, 4, 2.9173, 3.0827
	// Tuned: the smallest tile, relative to its distance from 0 or to the reach.
	const finest = 1e-9
	tiles := []zeros.Rect{{Lo: centre - complex(left*reach, below*reach), Hi: centre + complex(right*reach, above*reach)}}
	distance := func(r zeros.Rect) float64 { return cmplx.Abs(r.Nearest(centre) - centre) }
	var located []zeros.Zero
	for { // each round drops a tile or counts a grading
		slices.SortFunc(tiles, func(a, b zeros.Rect) int { return cmp.Compare(distance(a), distance(b)) })
		searched := below * reach
		if len(tiles) > 0 {
			searched = min(searched, distance(tiles[0]))
		}
		rows := slices.DeleteFunc(s.asRows(slices.Clone(located)), func(row Eigenvalue) bool { return cmplx.Abs(row.Value-centre)+row.Error >= searched })
		if len(rows) >= start+count {
			Sort(rows, NearestKeys(centre))
			number(rows, 0)
			return rows[start:][:count], nil
		}
		if searched == below*reach || s.gradings == mostGradings || tiles[0].Farthest(tiles[0].Lo) < finest*max(reach, tiles[0].Farthest(0)) {
			return nil, &zeros.BlockedError{Counted: len(rows), Reach: searched, Err: refusal}
		}
		found, err := s.inTile(tiles[0])
		switch {
		case isSingular(err):
			tiles, refusal = append(tiles, quarters(tiles[0])...), err
			s.gradings++
		case err != nil:
			return nil, err
		}
		tiles, located = tiles[1:], withNew(located, found)
	}
}

// inTile returns the zeros in a rectangle, and perhaps some beside it.
func (s *search) inTile(r zeros.Rect) ([]zeros.Zero, error) {
	const share = 1.0 / 32 // tuned: the margin, as a share of the diagonal
	margin := share * r.Farthest(r.Lo)
	if err := s.phi.Fix(r.Grown(margin)); err != nil {
		return nil, err
	}
	return s.finder.Within(r, margin, r.Meets, s.MaxRows)
}

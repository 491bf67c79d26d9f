package zeros

import (
	"cmp"
	"math"
	"slices"

	"spps/internal/num"
)

// pendingBox is a box that is still to be resolved, with simple zeros already found well inside it.
type pendingBox struct {
	*box
	recorded []Zero
	// sought is the count of the last box round it whose zeros were sought together.
	sought int
}

// mostTogether is the number of missing zeros up to which they are sought together. Tuned: the work grows as its cube.
const mostTogether = 24

// resolve appends the zeros in the parts of a box that are wanted.
//
// Isolating a zero by cuts costs some forty samples. But eigenvalues lie along curves, so from two
// neighbours the next can be extrapolated, and then costs one to four Newton steps. A box in which as
// many distinct zeros have been recorded as were counted holds no others, and is not cut.
func (f *Finder) resolve(zeros []Zero, whole *box, wanted func(Rect) bool) ([]Zero, error) {
	before := complex(math.NaN(), 0)
	pending := []pendingBox{{box: whole}}
	if err := f.seed(pending); err != nil {
		return nil, err
	}
	for len(pending) > 0 {
		last := len(pending) - 1
		b := pending[last]
		if pending[last], pending = (pendingBox{}), pending[:last]; !wanted(b.Rect) {
			continue
		}
		if b.recorded = distinct(b.recorded); b.count-len(b.recorded) <= mostTogether && b.count > 1 && b.count > len(b.recorded) && b.count != b.sought {
			found, err := f.together(b.box, b.recorded)
			if err != nil {
				return nil, err
			}
			b.recorded, b.sought = slices.DeleteFunc(found, func(z Zero) bool { return !(b.depth(z.Value) > apart*z.Error) }), b.count
		}
		if b.recorded = distinct(b.recorded); len(b.recorded) == b.count {
			zeros = append(zeros, b.recorded...)
			continue
		}
		zero, parts, err := f.refine(b.box)
		if err != nil {
			return nil, err
		}
		// The part with fewer zeros goes first, since it leads to a pair of neighbours sooner.
		slices.SortFunc(parts, func(a, b *box) int { return b.count - a.count })
		for _, part := range parts {
			pending = append(pending, pendingBox{box: part, sought: b.sought})
		}
		for _, z := range b.recorded {
			record(pending[last:], z)
		}
		if zero == nil {
			continue
		}
		zeros = append(zeros, *zero)
		if err := cmp.Or(f.follow(pending, before, zero.Value), f.follow(pending, zero.Value, before)); err != nil {
			return nil, err
		}
		before = zero.Value
	}
	return zeros, nil
}

// seed records the simple seeds in the pending boxes, and extrapolates from each that ends a curve:
// one for which no other seed lies near the reflection of its nearest neighbour.
func (f *Finder) seed(pending []pendingBox) error {
	nearest := func(to complex128, but int) (z complex128, distance float64) {
		distance = math.Inf(1)
		for i, known := range f.seeds {
			if d := num.Abs(known.Value - to); i != but && d < distance {
				z, distance = known.Value, d
			}
		}
		return z, distance
	}
	for _, known := range f.seeds {
		if known.Multiplicity == 1 {
			record(pending, known)
		}
	}
	for i, known := range f.seeds {
		neighbour, gap := nearest(known.Value, i)
		if _, room := nearest(2*known.Value-neighbour, i); room > gap {
			if err := f.follow(pending, neighbour, known.Value); err != nil {
				return err
			}
		}
	}
	return nil
}

// guessWindow is how far Newton's method may move from an extrapolated zero, as a share of the step that
// led there. Tuned: further off it is on its way to some other zero, if any.
const guessWindow = 0.75

// follow extrapolates along the curve from one zero through another, and records the zeros that it
// finds. It stops when Newton's method fails, or the guess lies in no box with unrecorded zeros.
func (f *Finder) follow(pending []pendingBox, from, through complex128) error {
	var guesses [clusterNodes]complex128
	var windows [clusterNodes]Rect
	var found [clusterNodes]Zero
	stride, bend, ahead := through-from, complex(0, 0), 1
	for { // each pass records a zero, so the counts of the boxes cap the loop
		asked := 0
		for guess, step := through, stride; asked < ahead; asked++ {
			step += bend
			if guess += step; !slices.ContainsFunc(pending, func(b pendingBox) bool { return b.depth(guess) > 0 && len(b.recorded) < b.count }) {
				break
			}
			window := guessWindow * num.Abs(step)
			if f.seedBox.depth(guess) > window {
				break // it could only lead to a seed
			}
			guesses[asked], windows[asked] = guess, Square(guess, window)
		}
		count, err := f.newton(found[:], guesses[:asked], windows[:])
		if count == 0 {
			return err
		}
		for k, zero := range found[:count] {
			next := zero.Value - through
			if k > 0 && num.Abs(next-stride) > guessWindow*num.Abs(stride) {
				count = k // it is the last one again, or has skipped one
				break
			}
			if !record(pending, zero) {
				return nil
			}
			// bend is the second difference. It is kept only if it improved the last guess on a linear one.
			if bend == 0 || num.Abs(next-stride-bend) < num.Abs(next-stride) {
				bend = next - stride
			} else {
				bend = 0
			}
			stride, through = next, zero.Value
		}
		if num.Abs(through-guesses[count-1]) <= closeGuess*num.Abs(stride) && count == asked {
			ahead = min(2*ahead, max(f.Batch, 1), clusterNodes)
		} else {
			ahead = (count + 1) / 2
		}
	}
}

// closeGuess is the error of the last guess, as a share of the stride, up to which twice as many are made next. Tuned: the error
// grows as the cube of their number.
const closeGuess = 1.0 / 256

// apart is how many times its error a zero must be from another, or from an edge, to count as separate.
// Tuned: near a multiple zero Newton's method can stop anywhere that Φ is below its noise, but it then
// reports an error of about the size of that area, so those stops are not taken for distinct zeros.
const apart = 1e3

// record adds a zero to the box that holds it, and reports whether such a box still lacked a zero.
func record(pending []pendingBox, z Zero) bool {
	for i := range pending {
		if b := &pending[i]; b.depth(z.Value) > apart*z.Error && len(b.recorded) < b.count {
			b.recorded = append(b.recorded, z)
			return true
		}
	}
	return false
}

// The direction, 33° from the real axis, on which distinct projects. Tuned: no spectrum is likely to
// run at right angles to it.
const projectionRe, projectionIm = 0.8387, 0.5446

// distinct keeps only zeros whose projections on a line are well apart. Dropping a true zero is safe:
// its box then falls short of its count, and is cut.
func distinct(zeros []Zero) []Zero {
	along := func(z Zero) float64 { return projectionRe*real(z.Value) + projectionIm*imag(z.Value) }
	slices.SortFunc(zeros, func(a, b Zero) int { return cmp.Compare(along(a), along(b)) })
	kept, clearFrom := zeros[:0], math.Inf(-1)
	for _, z := range zeros {
		if along(z)-apart*z.Error > clearFrom {
			kept, clearFrom = append(kept, z), along(z)+apart*z.Error
		}
	}
	return kept
}

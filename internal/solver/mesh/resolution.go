package mesh

import (
	"spps/internal/fault"
	"spps/internal/num"
	"spps/internal/solver/gauss"
)

const (
	// ResolvedTail is the size, relative to its peak, below which the last Legendre coefficients of a
	// density are those of its rounding. Tuned on smooth formulas, whose tails level off below it.
	ResolvedTail = 16 * num.Eps
	// tailInMean is the share of such a tail that is counted as an error of the integral. Derived: white
	// noise on 16 nodes shows about five times larger in the last coefficients than in the mean.
	tailInMean = 0.2
	// A tail that fell by less than the factor stalledTail on halving has stopped converging: that of an
	// analytic function falls by about 2¹⁴. It is taken for noise if it is below noisiestTail, and within
	// noiseMargin of the formula's own rounding error. All three are tuned.
	stalledTail  = 64
	noisiestTail = 1e-3
	noiseMargin  = 8
	// The tails of noise on neighbouring panels differ by about noiseSpread (tuned). Only those below
	// faintNoise are taken for noise unseen. Derived: it is the noise of an exponential near its overflow.
	noiseSpread, faintNoise = 2, 1024 * num.Eps
)

// termState is what a panel inherits about one term from the panel that it is half of.
type termState struct {
	// analytic says that the term was shown to have no hidden feature.
	analytic bool
	// tail is the density's last Legendre coefficients relative to its peak.
	tail float64
	// floor is an error of the integral that is negligible, whatever the sink says.
	floor float64
}

// resolution is the outcome of examining the densities of a span.
type resolution struct {
	// unresolved is the first term that needs a finer panel, or -1.
	unresolved int
	// infinite says that it has no finite value at some node.
	infinite bool
	// hidden says that its samples are resolved, but that something may hide between them.
	hidden bool
}

// examine decides whether the sampled densities are resolved. It updates what is known of each term,
// and leaves the uncertainty of each integral in m.noise.
func (m *Mesher[T]) examine(at *Span, known []termState, options boundOptions) resolution {
	outcome := resolution{unresolved: -1}
	var analysis gauss.Analysis[T]
	for k, density := range m.densities {
		m.noise[k] = 0
		if _, constant := at.Segment.Pieces[k].Constant(); constant && !at.Graded {
			continue
		}
		density.Analyze(&analysis)
		tail, peak := analysis.Tail(), analysis.Peak
		if !num.Finite(tail) {
			return resolution{unresolved: k, infinite: true}
		}
		state := &known[k]
		floor := max(Tiny, state.floor, m.sink.Negligible(k))
		previous := state.tail
		state.tail, m.noise[k] = tail/peak, noiseOf(tail, peak)
		resolved := tail <= ResolvedTail*peak+floor || m.isNoise(at, k, state.tail, previous)
		if !state.analytic {
			options.quick, options.floor = !resolved || outcome.unresolved >= 0, floor
			state.analytic = m.bounded(at, k, m.peakOf(at, k, density, floor), options)
		}
		if (!resolved || !state.analytic) && outcome.unresolved < 0 {
			outcome.unresolved, outcome.hidden = k, resolved
		}
	}
	return outcome
}

// isNoise reports whether the relative tail of term k is that of the formula's rounding. previous is the tail
// before the last halving. A level of noise that halving has shown need not be shown again on the next panels.
func (m *Mesher[T]) isNoise(at *Span, k int, tail, previous float64) bool {
	stalled := previous > 0 && previous < stalledTail*tail && tail < noisiestTail
	if !stalled && !(tail <= m.knownNoise[k]) || !(tail <= noiseMargin*m.relativeNoise(at, k)) {
		return false
	}
	if stalled {
		m.knownNoise[k] = min(noiseSpread*max(tail, min(previous, noiseSpread*tail)), faintNoise)
	}
	return true
}

const (
	// The background of a span that cannot be halved is read backgroundWidths of its width away. Tuned:
	// that is clear of a feature too narrow to be sampled.
	backgroundWidths = 64
	// tolerableFeature is how many times the negligible error such a feature may weigh, and be reported as
	// an error and not refused. Tuned: it leaves half the digits.
	tolerableFeature = 1e8
)

// acceptIndivisible takes a sampled span that is not resolved and cannot be halved. Whatever it holds is
// bounded on the real axis and counted as noise. That suits a step; a spike of some weight is refused.
func (m *Mesher[T]) acceptIndivisible(at *Span, known []termState) error {
	width := at.Hi - at.Lo
	for k, piece := range at.Segment.Pieces {
		floor := max(Tiny, known[k].floor, m.sink.Negligible(k))
		if _, constant := piece.Constant(); constant || known[k].analytic && m.noise[k] <= ResolvedTail*m.densities[k].Peak()+floor {
			continue
		}
		term := &m.Layout.Terms[k]
		var background float64
		for _, offset := range [...]float64{at.Lo - backgroundWidths*width, at.Hi + backgroundWidths*width} {
			size := m.sizeNear(at, k, min(max(offset, at.Segment.Lo-at.Anchor), at.Segment.Hi-at.Anchor))
			if num.Finite(size) {
				background = max(background, size)
			}
		}
		weight := width * piece.BoundOnAxis(at.Anchor, at.Lo, at.Hi, term.Leading)
		if !(weight <= hiddenFeature*background*width+tolerableFeature*floor) {
			return fault.Refuse(fault.Unresolved, term.Name, "%s may have a feature at %s that is too narrow for double precision; widen it, move it to x = 0, or replace it by an interface", term.Name, at.place())
		}
		m.noise[k] = max(m.noise[k], weight)
	}
	return nil
}

// noiseOf returns the uncertainty of a density's integral, given its tail and its peak.
func noiseOf(tail, peak float64) float64 {
	if tail <= ResolvedTail*peak {
		return tailInMean * tail
	}
	return tail
}

// Noise returns the uncertainty of the integral of a density that is known to be resolved.
func Noise[T num.Scalar](density *gauss.Values[T]) float64 {
	if first := density[0]; [2]T{density[gauss.Order/2], density[gauss.Order-1]} == [2]T{first, first} {
		return 0 // a constant
	}
	var analysis gauss.Analysis[T]
	density.Analyze(&analysis)
	return noiseOf(analysis.Tail(), analysis.Peak)
}

// relativeNoise returns the rounding error of term k on the sampled span, relative to the size of its
// samples. Those may be only the real part of the term, and far smaller than its rounding suggests.
func (m *Mesher[T]) relativeNoise(at *Span, k int) float64 {
	var noise, size float64
	piece := at.Segment.Pieces[k]
	for _, j := range [...]int{0, gauss.Order / 2, gauss.Order - 1} {
		noise = max(noise, piece.Noise(at.Anchor+m.Points[j]))
		switch sample := num.Size(m.densities[k][j]) / m.Jacobian[j]; {
		case m.Layout.Terms[k].Leading:
			size = max(size, 1/sample/num.Size(m.Factors[k]))
		default:
			size = max(size, sample/num.Size(m.Factors[k]))
		}
	}
	return noise / size
}

package render

import "slices"

// Series holds the Taylor coefficients of the characteristic function about a centre.
type Series struct {
	Center       complex128
	Coefficients []complex128
}

// Grid holds log|Φ| and arg Φ at Re[j] + i·Im[k], with one row for each k.
type Grid struct {
	Re, Im      []float64
	LogAbs, Arg [][]float64
}

// JSON returns the series as one line of JSON.
func (s *Series) JSON(timing Timing) ([]byte, error) {
	notFinite := func(z complex128) bool { return !isFinite(real(z)) || !isFinite(imag(z)) }
	if notFinite(s.Center) || slices.ContainsFunc(s.Coefficients, notFinite) {
		return nil, ErrNotFinite
	}
	out := make([]byte, 0, frameBytes+rowBytes*len(s.Coefficients))
	out = appendComplex(append(out, `{"center":`...), s.Center)
	out = appendList(append(out, `,"coefficients":`...), s.Coefficients, appendComplex)
	return finish(out, timing), nil
}

// JSON returns the grid as one line of JSON.
func (g *Grid) JSON(timing Timing) ([]byte, error) {
	for _, row := range slices.Concat([][]float64{g.Re, g.Im}, g.LogAbs, g.Arg) {
		if slices.ContainsFunc(row, func(x float64) bool { return !isFinite(x) }) {
			return nil, ErrNotFinite
		}
	}
	out := make([]byte, 0, frameBytes+sampleBytes*(len(g.Re)+len(g.Im)+2*len(g.Re)*len(g.Im)))
	out = appendSamples(append(out, `{"re":`...), g.Re)
	out = appendSamples(append(out, `,"im":`...), g.Im)
	out = appendList(append(out, `,"log_abs":`...), g.LogAbs, appendSamples)
	out = appendList(append(out, `,"arg":`...), g.Arg, appendSamples)
	return finish(out, timing), nil
}

func appendComplex(out []byte, z complex128) []byte {
	out = appendNumber(append(out, `{"re":`...), real(z))
	out = appendNumber(append(out, `,"im":`...), imag(z))
	return append(out, '}')
}

package render

import (
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"spps/internal/num"
	"spps/internal/solver"
)

// Timing says where a request's time went.
type Timing struct {
	Queue, Solve time.Duration
}

// JSON returns the eigenvalues as one line of JSON.
func (s Spectrum) JSON(timing Timing) ([]byte, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	return finish(appendResult(append(make([]byte, 0, s.jsonSize().Most), '{'), s), timing), nil
}

// appendResult appends the members of an answer, but for its timing.
func appendResult(out []byte, result Spectrum) []byte {
	out = result.appendRowsWithColumns(append(out, `"eigenvalues":`...))
	out = appendText(append(out, `,"order":`...), string(result.Order))
	out = strconv.AppendBool(append(out, `,"complete":`...), result.Complete)
	if result.Continuum != nil {
		out = appendNumber(append(out, `,"continuum":`...), *result.Continuum)
		if result.ContinuumIm != 0 {
			out = appendNumber(append(out, `,"continuum_im":`...), result.ContinuumIm)
		}
	}
	out = appendList(append(out, `,"warnings":`...), result.Warnings, appendWarning)
	if samples := result.samples(); samples != nil {
		out = appendNamedSamples(append(out, `,"eigenfunctions":`...), samples)
	} else if result.Eigenfunctions != nil {
		out = appendEigenfunctions(append(out, `,"eigenfunctions":`...), result.Eigenfunctions)
	}
	if matrices := result.matrices(); len(matrices) > 0 {
		out = appendMatrices(append(out, `,"matrices":`...), matrices)
	}
	return out
}

// finish appends the last member of every answer, and ends the line.
func finish(out []byte, timing Timing) []byte {
	out = appendNumber(append(out, `,"timing":{"queue_ms":`...), milliseconds(timing.Queue))
	out = appendNumber(append(out, `,"solve_ms":`...), milliseconds(timing.Solve))
	return append(out, "}}\n"...)
}

// appendRowMembers opens the object of a row, and writes what every row has.
func appendRowMembers(out []byte, row solver.Eigenvalue) []byte {
	out = append(out, `{"index":`...)
	if row.Index == solver.NoIndex {
		out = append(out, "null"...)
	} else {
		out = strconv.AppendInt(out, int64(row.Index), 10)
	}
	out = appendNumber(append(out, `,"re":`...), real(row.Value))
	out = appendNumber(append(out, `,"im":`...), imag(row.Value))
	out = appendNumber(append(out, `,"error":`...), row.Error)
	return strconv.AppendInt(append(out, `,"multiplicity":`...), int64(row.Multiplicity), 10)
}

// appendAnyWarnings writes the member only if there are some.
func appendAnyWarnings(out []byte, warnings []solver.Warning) []byte {
	if len(warnings) == 0 {
		return out
	}
	return appendList(append(out, `,"warnings":`...), warnings, appendWarning)
}

func appendWarning(out []byte, warning solver.Warning) []byte {
	out = appendText(append(out, `{"code":`...), warning.Code)
	out = appendText(append(out, `,"detail":`...), warning.Detail)
	return append(out, '}')
}

func appendEigenfunctions(out []byte, functions *solver.Eigenfunctions) []byte {
	out = appendSamples(append(out, `{"x":`...), functions.X)
	out = appendList(append(out, `,"u":`...), functions.U, appendSamples)
	out = appendList(append(out, `,"pdu":`...), functions.PDU, appendSamples)
	if functions.UIm != nil {
		out = appendList(append(out, `,"u_im":`...), functions.UIm, appendSamples)
		out = appendList(append(out, `,"pdu_im":`...), functions.PDUIm, appendSamples)
	}
	return append(out, '}')
}

func appendSamples(out []byte, samples []float64) []byte {
	return appendList(out, samples, appendSample)
}

// appendSample writes null for a sample that has no finite value, as at a singular end.
func appendSample(out []byte, x float64) []byte {
	if !num.Finite(x) {
		return append(out, "null"...)
	}
	return appendNumber(out, x)
}

// appendObject writes an object of n members.
func appendObject(out []byte, n int, appendMember func(out []byte, k int) []byte) []byte {
	out = append(out, '{')
	for k := range n {
		if k > 0 {
			out = append(out, ',')
		}
		out = appendMember(out, k)
	}
	return append(out, '}')
}

func appendList[T any](out []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	out = append(out, '[')
	for k, item := range items {
		if k > 0 {
			out = append(out, ',')
		}
		out = appendItem(out, item)
	}
	return append(out, ']')
}

func appendText(out []byte, text string) []byte {
	if !strings.ContainsFunc(text, func(r rune) bool { return r != '_' && (r < 'a' || r > 'z') }) {
		return append(append(append(out, '"'), text...), '"')
	}
	quoted, _ := json.Marshal(text) // every string has an encoding
	return append(out, quoted...)
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

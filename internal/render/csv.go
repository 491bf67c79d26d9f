package render

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"

	"spps/internal/num"
	"spps/internal/solver"
)

func (s Spectrum) csv() []byte {
	out := append(make([]byte, 0, s.csvSize().Most), fixedColumns...)
	for _, title := range titlesOf(s.headings()) {
		out = append(append(out, ','), title...)
	}
	return s.appendRecords(append(out, '\n'), nil, "\n")
}

// appendRecords writes the rows, each between before and after. With eigenfunctions, each is repeated for every x.
func (s Spectrum) appendRecords(out, before []byte, after string) []byte {
	verdict, f := appendVerdict(nil, s.Result), s.functions()
	var cells []byte
	for k, row := range s.Eigenvalues {
		cells = s.appendQuantityCells(append(appendRowCells(append(cells[:0], before...), row), verdict...), k)
		if f == nil {
			out = append(append(out, cells...), after...)
			continue
		}
		for j, x := range f.X {
			out = appendCells(append(out, cells...), x)
			for _, part := range [...][][][]float64{f.Re, f.Im} {
				for _, function := range part {
					out = appendCells(out, function[k][j])
				}
			}
			out = append(out, after...)
		}
	}
	return out
}

// appendQuantityCells writes what the columns and the matrices hold for a row, each after a comma.
func (s Spectrum) appendQuantityCells(out []byte, row int) []byte {
	add := func(z complex128, isComplex bool) {
		if out = appendCells(out, realPart(z)); isComplex {
			out = appendCells(out, imaginaryPart(z))
		}
	}
	for _, column := range s.columns() {
		add(column.Values[row], column.Complex)
	}
	for _, matrix := range s.matrices() {
		for _, z := range matrix.Entries[row] {
			add(z, matrix.Complex)
		}
	}
	return out
}

// appendRowCells writes the cells from index to multiplicity.
func appendRowCells(out []byte, row solver.Eigenvalue) []byte {
	if row.Index != solver.NoIndex {
		out = strconv.AppendInt(out, int64(row.Index), 10)
	}
	out = appendCells(out, real(row.Value), imag(row.Value), row.Error)
	return strconv.AppendInt(append(out, ','), int64(row.Multiplicity), 10)
}

// appendVerdict writes the cells complete and warnings, each after a comma.
func appendVerdict(out []byte, result *solver.Result) []byte {
	out = append(strconv.AppendBool(append(out, ','), result.Complete), ',')
	for k, warning := range result.Warnings {
		if k > 0 {
			out = append(out, ' ')
		}
		out = append(out, warning.Code...)
	}
	return out
}

func (s *Series) csv() []byte {
	out := append(make([]byte, 0, s.csvSize().Most), "power,re,im\n"...)
	for k, c := range s.Coefficients {
		out = append(appendCells(strconv.AppendInt(out, int64(k), 10), real(c), imag(c)), '\n')
	}
	return out
}

func (g *Grid) csv() []byte {
	out := append(make([]byte, 0, g.csvSize().Most), "re,im,log_abs,arg\n"...)
	for k, im := range g.Im {
		for j, re := range g.Re {
			out = append(appendCells(appendCell(out, re), im, g.LogAbs[k][j], g.Arg[k][j]), '\n')
		}
	}
	return out
}

// appendCells writes each number after a comma.
func appendCells(out []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		out = appendCell(append(out, ','), x)
	}
	return out
}

// pandasDigits is how many digits of a number pandas reads by default. It counts leading zeros.
const pandasDigits = 17

// appendCell writes the shortest decimal that reads back as x, or nothing if x is not finite. It
// always has a point or an exponent, so that a column's type does not depend on its values.
func appendCell(out []byte, x float64) []byte {
	if !num.Finite(x) {
		return out
	}
	start := len(out)
	out = appendNumber(out, x)
	switch text := bytes.TrimPrefix(out[start:], []byte("-")); {
	case !bytes.ContainsAny(text, ".e"):
		return append(out, ".0"...)
	case math.Abs(x) < 1 && len(text) > pandasDigits+len("."):
		return strconv.AppendFloat(out[:start], x, 'e', -1, 64)
	}
	return out
}

// formulaStart finds what would open a formula at the start of a cell, wherever a spreadsheet cuts
// the text: some cut at semicolons, and heed no quotes then.
var formulaStart = regexp.MustCompile(`((?:^|[,;])[\s"]*)([=+\-@])`)

var oneQuotedLine = strings.NewReplacer(`"`, `""`, "\n", " ", "\r", " ", "\t", " ")

// appendTextCell writes a text that may quote the request, such that it stays text.
func appendTextCell(out []byte, text string) []byte {
	text = oneQuotedLine.Replace(formulaStart.ReplaceAllString(text, "$1'$2"))
	return append(append(append(out, '"'), text...), '"')
}

package delimited

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// kind is what a cell holds.
type kind int

const (
	word kind = iota
	missing
	number
	kinds
)

// notation is a set of the marks that cells have been seen to use.
type notation uint8

const (
	// A decimal mark that can be nothing else, as in 0.5 and 0,5.
	decimalPoint notation = 1 << iota
	decimalComma
	// Marks between thousands that can be nothing else, as in 1.234,5 and 1,234,567.
	groupingPoint
	groupingComma
	// A number without a mark.
	wholeNumber
)

// numberCharacters are those of a line of plain numbers.
const numberCharacters = "0123456789+-.eEdD,;| \t"

// maxNumberBytes is tuned to hold a complex number with 50 digits in each part.
const maxNumberBytes = 128

// cell is the meaning of a text.
type cell struct {
	kind kind
	// point and comma are the number in Go's syntax if that is the decimal mark, or "" if it cannot be.
	point, comma string
	shows        notation
}

// missingWords are what spreadsheets, databases, R, pandas and C libraries write for no value, in lower case.
var missingWords = []string{"", "nan", "-nan", "+nan", "na", "n/a", "n.a.", "#n/a", "#nv", "<na>", "null", "none", "missing", `\n`, "-", "--"}

// typography undoes typeset minus signs, and the spaces and apostrophes that stand between thousands.
var typography = strings.NewReplacer("−", "-", "–", "-", "—", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ")

// IsMissing reports whether text is a usual way to write that there is no value.
func IsMissing(text string) bool {
	return len(text) <= maxNumberBytes && slices.Contains(missingWords, strings.ToLower(strings.TrimSpace(text)))
}

func readCell(text string) cell {
	if len(text) > maxNumberBytes {
		return cell{}
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r == '\'' }) {
		text = strings.TrimSpace(typography.Replace(width.Fold.String(text)))
	}
	if !startsAsNumber(text) {
		if IsMissing(text) {
			return cell{kind: missing}
		}
		return cell{}
	}
	if end := strings.TrimSuffix(text, ")"); strings.HasSuffix(end, "i") || strings.HasSuffix(end, "j") {
		return complexCell(text)
	}
	c := cell{kind: number, point: plainNumber(text, '.', ','), comma: plainNumber(text, ',', '.')}
	hasPoint, hasComma := strings.Contains(text, "."), strings.Contains(text, ",")
	switch {
	case c.point == "" && c.comma == "":
		return cell{}
	case !hasPoint && !hasComma:
		c.shows = wholeNumber
	case c.comma == "" && hasComma:
		c.shows = decimalPoint | groupingComma
	case c.comma == "":
		c.shows = decimalPoint
	case c.point == "" && hasPoint:
		c.shows = decimalComma | groupingPoint
	case c.point == "":
		c.shows = decimalComma
	}
	return c
}

// complexCell reads 1+2i, as MATLAB and spreadsheets write it, and (1+2j), as Python does.
func complexCell(text string) cell {
	text = strings.NewReplacer("j", "i", "+-", "-", " + ", "+", " - ", "-").Replace(text)
	if _, err := strconv.ParseComplex(text, 128); err != nil || strings.Trim(text, "0123456789+-.eE()i") != "" {
		return cell{}
	}
	return cell{kind: number, point: text}
}

// startsAsNumber reports whether a digit comes first, after any sign, bracket or decimal mark.
func startsAsNumber(text string) bool {
	text = strings.TrimLeft(text, " \t+-−(.,")
	return text != "" && isDigit(text[0])
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// plainNumber returns text in Go's syntax, or "" if it is no number with these marks.
func plainNumber(text string, decimal, grouping byte) string {
	sign := ""
	if text[0] == '-' || text[0] == '+' {
		sign, text = text[:1], text[1:]
	}
	whole, rest := cutDigits(text)
	grouped := false
	if 1 <= len(whole) && len(whole) <= 3 && whole[0] != '0' {
		for rest != "" && (rest[0] == grouping || rest[0] == ' ') {
			group, after := cutDigits(rest[1:])
			if len(group) != 3 {
				return ""
			}
			whole, rest, grouped = whole+group, after, true
		}
	}
	fraction := ""
	if rest != "" && rest[0] == decimal {
		// "5," is what spaces leave of "5, 6".
		if fraction, rest = cutDigits(rest[1:]); fraction == "" && decimal == ',' || whole == "" && fraction == "" {
			return ""
		}
	}
	switch {
	case whole == "" && fraction == "":
		return ""
	case rest == "":
		return sign + whole + "." + fraction
	case grouped:
		return ""
	case strings.ContainsAny(rest[:1], "eEdD"):
		rest = rest[1:]
	case fraction == "" || len(rest) != len("-100") || rest[0] != '-' && rest[0] != '+':
		// Fortran drops the letter before an exponent of three digits.
		return ""
	}
	unsigned := rest
	if rest != "" && (rest[0] == '-' || rest[0] == '+') {
		unsigned = rest[1:]
	}
	if exponent, after := cutDigits(unsigned); exponent == "" || after != "" {
		return ""
	}
	return sign + whole + "." + fraction + "e" + rest
}

var (
	errTwoReadings = errors.New(`may have a decimal mark or one between thousands; add "decimal": "." or "decimal": "," to the table`)
	errOtherMark   = errors.New(`is not a number with the mark that "decimal" names; correct the one or the other`)
	errOverflow    = errors.New("is too large for double precision; change the units")
)

// value returns the number in a cell, given the decimal mark if that is known, and what the cell's column
// and the whole file show.
func (c cell) value(decimal byte, column, file notation) (complex128, error) {
	text := c.point
	switch {
	case decimal == ',', decimal == 0 && c.point == "":
		text = c.comma
	case decimal == 0 && c.comma != "" && c.comma != c.point:
		if text = c.likelier(column, file); text == "" {
			return 0, errTwoReadings
		}
	}
	if text == "" {
		return 0, errOtherMark
	}
	z, err := strconv.ParseComplex(text, 128)
	if err != nil {
		return 0, errOverflow
	}
	return z, nil
}

// likelier reads a cell such as 1.234 or 1,234, whose one mark is followed by three digits. It returns ""
// unless the other cells show what that mark is. With no sign to the contrary, a point is decimal.
func (c cell) likelier(column, file notation) string {
	asDecimal, asGrouping := c.point, c.comma
	isDecimal, isGrouping, otherIsDecimal := decimalPoint, groupingPoint, decimalComma
	if strings.HasSuffix(c.point, ".") {
		asDecimal, asGrouping = c.comma, c.point
		isDecimal, isGrouping, otherIsDecimal = decimalComma, groupingComma, decimalPoint
	}
	const marks = decimalPoint | decimalComma
	switch {
	case column&marks == isDecimal:
		return asDecimal
	case column&marks == otherIsDecimal && column&isGrouping != 0:
		return asGrouping
	case column&marks != 0:
	case file&marks == isDecimal, file&marks == 0 && isDecimal == decimalPoint:
		return asDecimal
	case file&marks == otherIsDecimal && column&wholeNumber != 0:
		return asGrouping
	}
	return ""
}

// remedyFor says what to do about a word that stands where a number should.
func remedyFor(text string) string {
	switch plain := strings.ToLower(strings.TrimLeft(text, "+-")); {
	case plain == "inf", plain == "infinity":
		return "a table holds finite values, so leave the row out"
	case isSpreadsheetError(text):
		return "mend the spreadsheet's formula, or empty the cell"
	case startsAsNumber(text):
		return "write a plain number such as 1.5e-3, with any unit in the header"
	}
	return `correct it, start the line with # if it is a remark, or choose other columns with "x" and "y"`
}

// fillValues are what instruments and archives write for no value. The last two are those of Sea-Bird and NetCDF.
var fillValues = []float64{
	-99, -99.9, -99.99, -999, -999.25, -999.9, -999.99, -999.999, -9999, -9999.9, -9999.99, -99999, -999999, -32767, -32768,
	999.9, 999.99, 9999, 9999.9, 99999, 999999, -9.99e-29, 9.96921e36, 9.969209968386869e36,
}

// fillRatio is how far a fill value must lie from the size of every other value. Tuned: no measured
// profile leaps tenfold to just such a number.
const fillRatio = 10

// fillValueIn returns the first row with a fill value that is out of line with all others, in size or in
// sign, or -1.
func fillValueIn(y []complex128) int {
	isFill := func(z complex128) bool { return imag(z) == 0 && slices.Contains(fillValues, real(z)) }
	least, largest := math.Inf(1), 0.0
	for _, z := range y {
		if !isFill(z) {
			least, largest = min(least, real(z)), max(largest, math.Abs(real(z)))
		}
	}
	return slices.IndexFunc(y, func(z complex128) bool {
		return isFill(z) && largest > 0 && (math.Abs(real(z)) > fillRatio*largest || real(z) < 0 && least >= 0)
	})
}

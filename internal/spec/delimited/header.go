package delimited

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// wideGap parts the headers of a table in fixed columns, which may hold single spaces.
var wideGap = regexp.MustCompile(`\s{2,}|\t`)

// unit matches what follows the name in "depth (m)", "depth [m]", "depth / m", "depth, m" and "depth*".
var unit = regexp.MustCompile(`\s*[(\[/,*].*$`)

// asHeader returns the cells of r as headers of rows that have so many, or nil if they cannot be. A comment,
// or a line parted by spaces, must have one for each column.
func (h head) asHeader(r record, width int) []string {
	if !r.comment && h.separator != spaces {
		return r.cells
	}
	text := strings.TrimSpace(r.text)
	if text == "" {
		return nil
	}
	cells, _ := (&splitter{separator: h.separator}).split(text, text)
	for _, header := range [][]string{cells, withUnitsJoined(strings.Fields(text)), wideGap.Split(text, -1), strings.Split(text, ",")} {
		if len(header) == width {
			return header
		}
	}
	return nil
}

// withUnitsJoined joins each unit in brackets to the word before it.
func withUnitsJoined(words []string) (joined []string) {
	start, depth := 0, 0
	for k, word := range words {
		if k > 0 && depth <= 0 && word[0] != '(' && word[0] != '[' {
			joined, start, depth = append(joined, strings.Join(words[start:k], " ")), k, 0
		}
		depth += strings.Count(word, "(") + strings.Count(word, "[") - strings.Count(word, ")") - strings.Count(word, "]")
	}
	return append(joined, strings.Join(words[start:], " "))
}

// headerAbove returns the header of the rows, or nil. Of the lines of words just above them it is the one
// with most cells, and the first of two alike, since the units come second.
func (h head) headerAbove(width int) (header []string) {
	if _, header := h.seaBirdHeader(width); header != nil {
		return header
	}
	first := h.rows[0].line
	if at := slices.IndexFunc(h.rows, func(r record) bool { return len(r.cells) == width }); at >= 0 {
		first = h.rows[at].line
	}
	seen := 0
	for _, r := range slices.Backward(h.records) {
		cells := h.asHeader(r, width)
		if r.line >= first || filled(cells) < 2 || slices.ContainsFunc(cells, func(text string) bool { return readCell(text).kind == number }) {
			if seen > 0 {
				break
			}
			continue
		}
		if filled(cells) >= filled(header) && (seen == 0 || !r.comment) {
			header = cells
		}
		if seen++; seen == maxHeaderLines {
			break
		}
	}
	return header
}

// seaBirdName matches the comment with which a Sea-Bird instrument names a column, as in "name 0 = prDM: Pressure".
var seaBirdName = regexp.MustCompile(`^name \d+ = ([^:]+):`)

// seaBirdHeader returns those names, if there is one for each column, and the record of the last.
func (h head) seaBirdHeader(width int) (last int, header []string) {
	for k, r := range h.records {
		if match := seaBirdName.FindStringSubmatch(r.text); r.comment && match != nil {
			last, header = k, append(header, match[1])
		}
	}
	if len(header) != width {
		return 0, nil
	}
	return last, header
}

// maxHeaderLines are a header and its units.
const maxHeaderLines = 2

// headerWith returns the record that has all the names, with its cells: the last above the rows that follow
// the first, since a title may have them too. The Option of its error is a name that was not found.
func (h head) headerWith(names []string, width int) (at int, header []string, err *Error) {
	last, listing := h.seaBirdHeader(width)
	for k, r := range h.records {
		cells := h.asHeader(r, width)
		if listing != nil && k == last {
			cells = listing
		}
		if !slices.ContainsFunc(names, func(name string) bool { return matches(cells, name) == nil }) {
			if header == nil || !r.comment || h.records[at].comment {
				at, header = k, cells
			}
		} else if header != nil && looksLikeData(r.cells) {
			break
		}
	}
	if header != nil {
		return at, header, nil
	}
	header = h.headerAbove(width)
	name := names[max(slices.IndexFunc(names, func(name string) bool { return matches(header, name) == nil }), 0)]
	err = errorAt(0, "no column is headed %s; the headers are %s", quote(name), listed(header))
	if header == nil {
		err = errorAt(h.rows[0].line, "no line above this row has %s and a header for each of the %d columns; choose the column by its number from 0", quote(name), width)
	}
	err.Option = name
	return 0, nil, err
}

// maxListed is how many headers a message repeats.
const maxListed = 30

func listed(header []string) string {
	var names []string
	for _, name := range header {
		if len(names) == maxListed {
			return strings.Join(names, ", ") + ", …"
		}
		if name != "" {
			names = append(names, quote(name))
		}
	}
	return strings.Join(names, ", ")
}

func columnNamed(header []string, name string) (int, *Error) {
	found := matches(header, name)
	if len(found) > 1 {
		return 0, errorAt(0, "%s heads both column %d and column %d; choose one by its number", quote(name), found[0], found[1])
	}
	return found[0], nil
}

// matches returns the columns headed by name: exactly, or else in any letter case, or else before a unit.
func matches(header []string, name string) (columns []int) {
	plain := folded(name)
	for _, same := range [...]func(string) bool{
		func(text string) bool { return strings.TrimSpace(text) == name },
		func(text string) bool { return unit.ReplaceAllString(text, "") == name },
		func(text string) bool { return folded(text) == plain },
		func(text string) bool { return unit.ReplaceAllString(folded(text), "") == plain },
	} {
		for column, text := range header {
			if text != "" && same(text) {
				columns = append(columns, column)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

// folded returns text without differences of letter case, spacing or form, as between N² and N2.
func folded(text string) string {
	return strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(text))), " ")
}

// hasShortHeader reports whether the line just above rows that are parted by spaces has several words, but
// too few. R writes that where it numbers the rows, and so it looks where spaces stand between thousands.
func (h head) hasShortHeader(width int) bool {
	at := slices.IndexFunc(h.records, func(r record) bool { return r.line == h.rows[0].line-1 })
	return h.separator == spaces && at >= 0 && 2 <= len(h.records[at].cells) && len(h.records[at].cells) < width &&
		!slices.ContainsFunc(h.records[at].cells, startsAsNumber)
}

// numbersItsColumns recognises the header 0,1,… that pandas gives to columns without names. Unlike a row, it
// has an empty first cell, or stands above cells that all have a point and some of which end in .0.
func (h head) numbersItsColumns() bool {
	header := h.rows[0]
	if header.line != 1 || h.separator == spaces {
		return false
	}
	names := header.cells
	if names[0] == "" {
		names = names[1:]
	}
	for k, name := range names {
		if name != strconv.Itoa(k) {
			return false
		}
	}
	padded := false
	for _, r := range h.rows[1:] {
		if len(names) < len(header.cells) {
			return r.cell(0) != ""
		}
		for _, text := range r.cells {
			if text != "" && !strings.ContainsAny(text, ".e") {
				return false
			}
			padded = padded || strings.HasSuffix(text, ".0")
		}
	}
	return padded
}

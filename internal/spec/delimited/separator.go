package delimited

import (
	"slices"
	"strings"
)

// The head of a file, from which its layout is found.
const (
	// headBytes and headRecords are tuned to hold the longest preambles of instruments many times over.
	headBytes   = 1 << 20
	headRecords = 5000
	// sampleRows is the number of rows of numbers after which the head ends.
	sampleRows = 200
)

// separators are in order of preference: a comma may be a decimal mark, and a space may stand in a cell.
var separators = []rune{'\t', ';', '|', ',', spaces}

// head is the start of a file, cut by one separator.
type head struct {
	separator rune
	records   []record
	// rows holds those of the records that look like data.
	rows []record
}

// findHead cuts the start of text by the separator that suits it. One gives way to a later one only if
// that finds more rows from the same line on, so that numbers in a title decide nothing.
func findHead(text string) head {
	if len(text) > headBytes {
		text = text[:strings.LastIndexByte(text[:headBytes], '\n')+1]
	}
	best := head{separator: ','}
	for _, separator := range separators {
		if separator != spaces && !strings.ContainsRune(text, separator) {
			continue
		}
		rival := headBy(text, separator)
		switch {
		case len(rival.rows) == 0:
		case len(best.rows) == 0, rival.rowsFrom(best.rows[0].line) > len(best.rows), separator == spaces && best.isAlignedByTabs():
			best = rival
		}
	}
	return best
}

func headBy(text string, separator rune) head {
	h := head{separator: separator}
	for r := range records(text, separator) {
		h.records = append(h.records, r)
		if looksLikeData(r.cells) && (separator != ',' || !hasSpacedDecimalCommas(r.text)) {
			h.rows = append(h.rows, r)
		}
		if len(h.rows) == sampleRows || len(h.records) == headRecords {
			break
		}
	}
	return h
}

func (h head) rowsFrom(line int) int {
	before, _ := slices.BinarySearchFunc(h.rows, line, func(r record, line int) int { return r.line - line })
	return len(h.rows) - before
}

// looksLikeData reports whether there are two numbers, or nothing but a number and missing values.
func looksLikeData(cells []string) bool {
	var count [kinds]int
	for _, text := range cells {
		count[readCell(text).kind]++
	}
	return count[number] >= 2 || count[number] == 1 && count[missing] > 0 && count[word] == 0
}

// hasSpacedDecimalCommas reports whether line is like "0,5 1,25", which commas would cut into 0, "5 1" and 25.
func hasSpacedDecimalCommas(line string) bool {
	numbers, commas := 0, false
	for text := range strings.FieldsSeq(line) {
		if readCell(text).kind == number {
			numbers, commas = numbers+1, commas || strings.Contains(text, ",")
		}
	}
	return numbers >= 2 && commas
}

// isAlignedByTabs reports whether runs of tabs only line the columns up: the rows differ in their tabs, but
// they and the line above them all have the same number of values.
func (h head) isAlignedByTabs() bool {
	if h.separator != '\t' {
		return false
	}
	first, uneven := h.rows[0], false
	for _, r := range h.records {
		if r.line < first.line-1 || r.isEmpty() {
			continue
		}
		if filled(r.cells) != filled(first.cells) {
			return false
		}
		uneven = uneven || lastFilled(r.cells) != lastFilled(first.cells)
	}
	return uneven
}

// lastFilled returns the last column that is not empty, or -1.
func lastFilled(cells []string) int {
	last := len(cells) - 1
	for last >= 0 && cells[last] == "" {
		last--
	}
	return last
}

// usualWidth returns the commonest number of cells in a row, and the larger of two that are as common.
func (h head) usualWidth() (width int) {
	count := map[int]int{}
	for _, r := range h.rows {
		n := len(r.cells)
		if count[n]++; count[n] > count[width] || count[n] == count[width] && n > width {
			width = n
		}
	}
	return width
}

// columnEnds returns where the cells end if they are padded so that this is the same in all whole rows, or nil.
func (h head) columnEnds(width int) (ends []int) {
	for _, r := range h.rows {
		if h.separator != spaces || len(r.cells) != width {
			continue
		}
		own := wordEnds(r.text)
		if len(own) != width || ends != nil && !slices.Equal(own, ends) || !strings.Contains(r.text, "  ") {
			return nil
		}
		ends = own
	}
	return ends
}

func wordEnds(line string) (ends []int) {
	for at := range len(line) {
		if line[at] != ' ' && (at+1 == len(line) || line[at+1] == ' ') {
			ends = append(ends, at+1)
		}
	}
	return ends
}

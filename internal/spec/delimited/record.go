package delimited

import (
	"bufio"
	"encoding/csv"
	"iter"
	"slices"
	"strings"
)

// spaces is the separator that stands for any run of spaces and tabs.
const spaces = ' '

// maxLineBytes holds the 16 384 columns of a spreadsheet with 16 bytes each. It bounds the cells in memory.
const maxLineBytes = 256 << 10

// maxQuotedLines is how many lines a record may span. Tuned: a header or a note has a few, and a quote
// that is never closed must not swallow the rows below it.
const maxQuotedLines = 16

// record is a line, or several if a quoted cell runs on.
type record struct {
	line int
	// text is the first line; that of a comment lacks its mark.
	text string
	// cells are trimmed. A comment has none.
	cells   []string
	comment bool
}

// cell returns "" for a column that the record does not reach.
func (r record) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r record) isEmpty() bool { return filled(r.cells) == 0 }

// filled counts the cells that are not empty.
func filled(cells []string) (n int) {
	for _, text := range cells {
		if text != "" {
			n++
		}
	}
	return n
}

// records yields every record of text, whose lines end with LF.
func records(text string, separator rune) iter.Seq[record] {
	return func(yield func(record) bool) {
		s := splitter{separator: separator}
		for line, rest := 1, text; rest != ""; {
			first, _, _ := strings.Cut(rest, "\n")
			r, used := record{line: line, text: first}, len(first)+1
			if remark, ok := commentIn(first); ok {
				r.text, r.comment = remark, true
			} else {
				r.cells, used = s.split(first, rest)
			}
			used = min(used, len(rest))
			line, rest = line+strings.Count(rest[:used], "\n"), rest[used:]
			if !yield(r) {
				return
			}
		}
	}
}

// commentIn returns the text of a comment in the style of a shell, MATLAB, Fortran, C, Grace or a
// Sea-Bird instrument. A spreadsheet's #N/A and the stars of a Fortran number that overflowed are cells.
func commentIn(line string) (remark string, ok bool) {
	line = strings.TrimSpace(line)
	if line == "" || !strings.ContainsAny(line[:1], "#%!*@/") || line[0] == '/' && !strings.HasPrefix(line, "//") {
		return "", false
	}
	if isSpreadsheetError(line) || strings.HasPrefix(line, "****") && startsAsNumber(strings.TrimLeft(line, "* \t,;")) {
		return "", false
	}
	return strings.TrimLeft(line, "#%!*@/ \t"), true
}

func isSpreadsheetError(text string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"},
		func(mark string) bool { return strings.HasPrefix(text, mark) })
}

// splitter cuts records into cells. It keeps one buffer for all that have quotes.
type splitter struct {
	separator rune
	buffer    *bufio.Reader
}

// split returns the cells of the record at the start of rest, whose first line is given, and its bytes.
func (s *splitter) split(line, rest string) (cells []string, used int) {
	used = len(line) + 1
	switch {
	case strings.Contains(line, `"`):
		cells, used = s.splitQuoted(line, rest)
	case s.separator == spaces:
		cells = strings.Fields(withoutRemark(line))
	default:
		cells = strings.Split(withoutRemark(line), string(s.separator))
	}
	for k := range cells {
		cells[k] = strings.TrimSpace(cells[k])
	}
	return cells, used
}

// withoutRemark cuts off a comment that follows the numbers of a row after a space.
func withoutRemark(line string) string {
	if at := strings.IndexAny(line, "#!"); at > 0 && line[at-1] == ' ' && !isSpreadsheetError(line[at:]) &&
		strings.Trim(line[:at], numberCharacters) == "" {
		return line[:at]
	}
	return line
}

// splitQuoted reads a record by RFC 4180 or, if it is not one, its first line with the stray quotes as text.
func (s *splitter) splitQuoted(line, rest string) (cells []string, used int) {
	if s.separator != spaces {
		end := 0
		for range maxQuotedLines {
			end += 1 + strings.IndexByte(rest[end:], '\n')
		}
		reader := s.reader(rest[:min(max(end, len(line)), maxLineBytes)])
		if cells, err := reader.Read(); err == nil {
			return cells, int(reader.InputOffset())
		}
	}
	text := line
	if s.separator == spaces {
		text = strings.TrimSpace(line)
		text = strings.ReplaceAll(text, "\t", " ")
	}
	reader := s.reader(text)
	reader.LazyQuotes = true
	cells, _ = reader.Read() // with lazy quotes, any line is a record
	return cells, len(line) + 1
}

func (s *splitter) reader(text string) *csv.Reader {
	if s.buffer == nil {
		s.buffer = bufio.NewReader(nil)
	}
	s.buffer.Reset(strings.NewReader(text))
	reader := csv.NewReader(s.buffer)
	reader.Comma, reader.TrimLeadingSpace = s.separator, s.separator != '\t'
	return reader
}

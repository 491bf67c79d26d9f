package delimited

import (
	"fmt"
	"slices"
	"strings"
)

// layout says where in a file the two columns are.
type layout struct {
	separator rune
	// columns are those of x and y.
	columns [2]int
	// firstLine is that of the first row.
	firstLine int
	// header is nil if there is none.
	header []string
	// captions are the lines just above the rows, which a file of several pages repeats.
	captions []record
	// width is the number of cells in a row.
	width int
	// ends holds the byte at which each column ends, if spaces line the columns up on the right.
	ends []int
}

// maxCaptions allows for a title, a header and a row of units, and as much again.
const maxCaptions = 6

func findLayout(text string, options Options) (*layout, *Error) {
	h := findHead(text)
	if len(h.rows) == 0 {
		return nil, withoutRows(text)
	}
	if h.numbersItsColumns() {
		return nil, errorAt(h.rows[0].line, "this seems to be a header that numbers the columns; start it with # if so, and else write its 0 as 0.0")
	}
	l := &layout{separator: h.separator, width: h.usualWidth()}
	l.ends = h.columnEnds(l.width)
	below := h.records
	if names := options.names(); names != nil {
		at, header, err := h.headerWith(names, l.width)
		if err != nil {
			err.Option = options.naming(err.Option)
			return nil, err
		}
		l.header, below = header, h.records[at+1:]
	} else {
		l.header = h.headerAbove(l.width)
	}
	if err := l.chooseColumns(h, options); err != nil {
		return nil, err
	}
	l.firstLine = l.findFirstLine(below, options.names() != nil)
	for _, r := range h.records {
		if r.line < l.firstLine && !r.isEmpty() {
			l.captions = append(l.captions, r)
		}
	}
	l.captions = l.captions[max(len(l.captions)-maxCaptions, 0):]
	if l.header != nil && l.separator != spaces {
		l.width = len(l.header)
	}
	return l, nil
}

// naming returns the option that holds a name.
func (o Options) naming(name string) string {
	if o.X != nil && o.X.Name == name {
		return "x"
	}
	return "y"
}

// withoutRows explains a file in which no line has two numbers.
func withoutRows(text string) *Error {
	var suspect record
	for r := range records(text, spaces) {
		if !r.isEmpty() && (suspect.line == 0 || startsAsNumber(r.text)) {
			if suspect = r; startsAsNumber(r.text) {
				break
			}
		}
	}
	if suspect.line == 0 || !startsAsNumber(suspect.text) && strings.Count(strings.TrimSpace(text), "\n") == 0 {
		return errorAt(0, "there are no rows of numbers; give a line with x and y for each")
	}
	return errorAt(suspect.line, "neither %s nor any other line has two plain numbers; give x and y in columns, with commas, semicolons, tabs or spaces between them and units in the header alone",
		quote(suspect.text))
}

func (l *layout) chooseColumns(h head, options Options) *Error {
	used := h.usedColumns(l.header)
	for k, option := range [...]*Column{options.X, options.Y} {
		var err *Error
		switch {
		case option == nil && k < len(used):
			l.columns[k], err = used[k], l.checkDefault(h, used)
		case option == nil:
			err = errorAt(h.rows[0].line, "there is only one column; give x and y side by side")
		case option.Name != "":
			l.columns[k], err = columnNamed(l.header, option.Name)
		case option.Number > used[len(used)-1]:
			err = errorAt(0, "there is no column %d; the columns are numbered from 0 to %d", option.Number, used[len(used)-1])
		default:
			l.columns[k] = option.Number
		}
		if err != nil {
			if option != nil {
				err.Option = "xy"[k : k+1]
			}
			return err
		}
	}
	if l.columns[0] == l.columns[1] && (options.X == nil || options.Y == nil) {
		return errorAt(0, `x and y would both be %s; give both "x" and "y"`, l.describe(l.columns[0]))
	}
	return nil
}

// usedColumns returns those that have a header or a value: a spreadsheet saves the empty ones too.
func (h head) usedColumns(header []string) (used []int) {
	var isUsed []bool
	for _, r := range append([]record{{cells: header}}, h.rows...) {
		isUsed = append(isUsed, make([]bool, max(len(r.cells)-len(isUsed), 0))...)
		for column, text := range r.cells {
			isUsed[column] = isUsed[column] || text != ""
		}
	}
	for column := range isUsed {
		if isUsed[column] {
			used = append(used, column)
		}
	}
	return used
}

// checkDefault refuses the first two columns where they are unlikely to be x and y.
func (l *layout) checkDefault(h head, used []int) *Error {
	first := h.rows[0]
	switch {
	case len(used) <= 2:
	case len(h.rows) == 2 && len(used) > len(h.rows)+1 && l.header == nil:
		return errorAt(first.line, `the table seems to run along two lines; give x and y as columns, or choose two with "x" and "y"`)
	case l.header == nil && h.hasShortHeader(l.width):
		return errorAt(first.line, `it has %d cells, and the line above has fewer headers; remove any spaces within numbers, or choose the columns by number with "x" and "y"`, l.width)
	case l.header != nil && isRowLabel(record{cells: l.header}.cell(used[0])):
		return errorAt(first.line, `the first column seems to number the rows; choose the columns, as in "x": %d, "y": %d`, used[1], used[2])
	}
	return nil
}

// isRowLabel recognises the header that pandas, R or a person gives to a column of row numbers.
func isRowLabel(header string) bool {
	return slices.Contains([]string{"", "unnamed: 0", "index", "row", "no", "no.", "nr", "nr.", "id"}, folded(header))
}

// findFirstLine returns where the rows start: at the first with two numbers, or at the faulty or incomplete
// ones just above it, which must not pass for a title.
func (l *layout) findFirstLine(records []record, belowHeader bool) int {
	start := 0
	for _, r := range records {
		texts := [2]string{r.cell(l.columns[0]), r.cell(l.columns[1])}
		x, y := readCell(texts[0]).kind, readCell(texts[1]).kind
		isRow := x == number || y == number && (x == missing || belowHeader || startsAsNumber(texts[0])) ||
			strings.Trim(r.text, numberCharacters) == "" && startsAsNumber(r.text)
		switch {
		case r.comment, r.isEmpty():
		case !belowHeader && len(r.cells) != l.width && readCell(r.cells[0]).kind == word && !startsAsNumber(r.cells[0]):
			// A note such as "Latitude: 29 12.5 N" may have numbers in the two columns.
			start, belowHeader = 0, slices.Equal(r.cells, l.header)
			continue
		case !isRow:
			start, belowHeader = 0, belowHeader || slices.Equal(r.cells, l.header)
		case start == 0:
			start = r.line
		}
		if x == number && y == number {
			return start
		}
	}
	if start == 0 && len(records) > 0 {
		// No line is a row. The last is then refused with its cause.
		for _, r := range records {
			if looksLikeData(r.cells) {
				return r.line
			}
		}
		return records[len(records)-1].line + 1
	}
	return start
}

// withGaps returns a short row of a table in fixed columns with an empty cell for each that is blank. Any
// other stays as it is.
func (l *layout) withGaps(r record) record {
	if l.ends == nil || len(r.cells) >= l.width {
		return r
	}
	ends, cells := wordEnds(r.text), make([]string, l.width)
	if len(ends) != len(r.cells) {
		return r
	}
	for k, end := range ends {
		column, aligned := slices.BinarySearch(l.ends, end)
		if !aligned {
			return r
		}
		cells[column] = r.cells[k]
	}
	r.cells = cells
	return r
}

func (l *layout) repeatsCaption(r record) bool {
	return slices.ContainsFunc(l.captions, func(caption record) bool { return caption.text == r.text })
}

// checkWidth refuses a row whose cells may have moved to other columns.
func (l *layout) checkWidth(r record) *Error {
	isNumber := func(text string) bool { return readCell(text).kind == number }
	n := len(r.cells)
	switch {
	case l.separator == spaces && n < l.width && n > 1:
		return errorAt(r.line, "it has %d cells and the other rows have %d, and spaces do not show which is missing; write NaN in its place", n, l.width)
	case n <= l.width, !slices.ContainsFunc(r.cells[l.width:], isNumber):
	case l.separator == ',':
		return errorAt(r.line, "it has %d cells where the table has %d columns; if a number holds a comma, put it in quotes or separate the columns by semicolons", n, l.width)
	case l.separator == spaces && !isNumber(r.cells[l.width]) && isNumber(r.cells[l.width-1]):
		// A note follows the row.
	default:
		return errorAt(r.line, "it has %d cells where the table has %d columns; give every column a header, and every row the same columns", n, l.width)
	}
	return nil
}

// describe names a column for a message.
func (l *layout) describe(column int) string {
	if name := (record{cells: l.header}).cell(column); name != "" {
		return "the column " + quote(name)
	}
	return fmt.Sprintf("column %d", column)
}

// Package delimited reads two columns of numbers from a text file as a spreadsheet, an instrument or a
// program saved it.
//
// It works out the encoding, the separator, the header and the decimal mark from the file. A cell is
// never guessed at: one that can be read in two ways, or in none, is an [Error] with its line. Time is
// linear in the file, and memory in the rows.
package delimited

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// Column chooses a column by its header or, if Name is empty, by its number from 0.
type Column struct {
	Name   string
	Number int
}

// Options says what is to be read.
type Options struct {
	// X and Y are nil for the first and the second column that hold anything.
	X, Y *Column
	// Decimal is '.' or ',', or 0 if the file is to show it.
	Decimal byte
	// Missing lists the numbers that stand for no value. If it is nil, one that looks so is an error.
	Missing []float64
	// MaxRows bounds the rows, with those that are left out.
	MaxRows int
}

// Table holds the rows in the order of the file. All numbers are finite.
type Table struct {
	X []float64
	Y []complex128
	// Lines holds the line of each row, from 1, and Skipped those of the rows that lack a value.
	Lines, Skipped []int
	// Header holds that of each column of the file, or is nil.
	Header []string
}

// Error is a fault of a file.
type Error struct {
	// Line counts from 1. It is 0 for a fault of the whole file.
	Line int
	// Option is "x" or "y" if the choice of that column is at fault.
	Option string
	// PastLimit says that the file is too large, and may be sound.
	PastLimit bool
	Detail    string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Detail
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Detail)
}

func errorAt(line int, format string, args ...any) *Error {
	return &Error{Line: line, Detail: fmt.Sprintf(format, args...)}
}

// recordsPerCheck is how many records are read between two looks at the context: about a millisecond's worth.
const recordsPerCheck = 1 << 10

// Read returns the table in content. Its error is an *Error, or that of ctx.
func Read(ctx context.Context, content []byte, options Options) (*Table, error) {
	text, err := decode(content, options.names())
	if err != nil {
		return nil, err
	}
	shape, err := findLayout(text, options)
	if err != nil {
		return nil, err
	}
	g := gatherer{layout: shape, options: options}
	seen := 0
	for r := range records(text, shape.separator) {
		if seen++; seen%recordsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if r.line < shape.firstLine || r.comment || r.isEmpty() {
			continue
		}
		if err := g.add(shape.withGaps(r)); err != nil {
			return nil, err
		}
	}
	table, err := g.table()
	if err != nil {
		return nil, err
	}
	return table, nil
}

func (o Options) names() (names []string) {
	for _, column := range [...]*Column{o.X, o.Y} {
		if column != nil && column.Name != "" {
			names = append(names, column.Name)
		}
	}
	return names
}

// gatherer collects the cells of the two columns. They become numbers only at the end, since any row
// may be the one that shows the decimal mark.
type gatherer struct {
	*layout
	options        Options
	cells          [2][]string
	lines, skipped []int
	// marks holds what each of the two columns shows of its notation, and anywhere what all columns show.
	marks    [2]notation
	anywhere notation
	// footer is the fault of the first line of text below the rows, should more rows follow it.
	footer *Error
}

func (g *gatherer) add(r record) *Error {
	if len(g.lines)+len(g.skipped) >= g.options.MaxRows {
		return &Error{Line: r.line, PastLimit: true, Detail: fmt.Sprintf("the rows pass the limit of %d; give fewer", g.options.MaxRows)}
	}
	cells := [2]string{r.cell(g.columns[0]), r.cell(g.columns[1])}
	x, y := readCell(cells[0]), readCell(cells[1])
	switch {
	case g.repeatsCaption(r), filled(cells[:]) == 0 && !slices.ContainsFunc(r.cells, startsAsNumber):
		return nil
	case x.kind == word && !startsAsNumber(cells[0]), x.kind == missing && y.kind == word && !startsAsNumber(cells[1]):
		if g.footer == nil {
			g.footer = g.notANumber(r, slices.Index([]kind{x.kind, y.kind}, word))
		}
		if y.kind == number {
			g.skipped = append(g.skipped, r.line)
		}
		return nil
	case g.footer != nil && x.kind == number:
		if len(g.lines) > 0 {
			g.footer.Detail += "; if a second table starts there, give each a file of its own"
		}
		return g.footer
	}
	if err := g.checkWidth(r); err != nil {
		return err
	}
	switch {
	case x.kind == word:
		return g.notANumber(r, 0)
	case y.kind == word:
		return g.notANumber(r, 1)
	case x.kind == missing, y.kind == missing:
		g.skipped = append(g.skipped, r.line)
		return nil
	}
	g.lines = append(g.lines, r.line)
	for k, c := range [...]cell{x, y} {
		g.cells[k] = append(g.cells[k], cells[k])
		g.marks[k] |= c.shows
	}
	if len(g.lines) <= sampleRows {
		for _, text := range r.cells {
			g.anywhere |= readCell(text).shows
		}
	}
	return nil
}

func (g *gatherer) notANumber(r record, which int) *Error {
	text := r.cell(g.columns[which])
	return errorAt(r.line, "%s in %s is not a number; %s", quote(text), g.describe(g.columns[which]), remedyFor(text))
}

func (g *gatherer) table() (*Table, *Error) {
	t := &Table{Skipped: g.skipped, Header: g.header}
	for row, line := range g.lines {
		var values [2]complex128
		for k := range values {
			var err error
			if values[k], err = readCell(g.cells[k][row]).value(g.options.Decimal, g.marks[k], g.anywhere|g.marks[1-k]); err != nil {
				return nil, errorAt(line, "%s in %s %v", quote(g.cells[k][row]), g.describe(g.columns[k]), err)
			}
		}
		switch {
		case imag(values[0]) != 0:
			return nil, errorAt(line, "%s in %s is complex; give a real x", quote(g.cells[0][row]), g.describe(g.columns[0]))
		case g.isDeclaredMissing(values[0]), g.isDeclaredMissing(values[1]):
			t.Skipped = append(t.Skipped, line)
		default:
			t.X, t.Y, t.Lines = append(t.X, real(values[0])), append(t.Y, values[1]), append(t.Lines, line)
		}
	}
	slices.Sort(t.Skipped)
	if len(t.X) < 2 {
		if g.footer != nil {
			return nil, g.footer
		}
		return nil, errorAt(0, "fewer than two rows have numbers in both %s and %s; add rows, or choose other columns with \"x\" and \"y\"",
			g.describe(g.columns[0]), g.describe(g.columns[1]))
	}
	if row := fillValueIn(t.Y); row >= 0 && g.options.Missing == nil {
		return nil, errorAt(t.Lines[row], `%[1]v in %[2]s looks like an instrument's mark for no value; add "missing": [%[1]v] to leave such rows out, or "missing": [] to keep them`,
			real(t.Y[row]), g.describe(g.columns[1]))
	}
	return t, nil
}

func (g *gatherer) isDeclaredMissing(z complex128) bool {
	return imag(z) == 0 && slices.Contains(g.options.Missing, real(z))
}

// maxEcho is how many characters of a cell a message repeats: more than any number has.
const maxEcho = 40

func quote(text string) string {
	if short := fmt.Sprintf("%.*s", maxEcho, text); len(short) < len(text) {
		text = strings.TrimSpace(short) + "…"
	}
	return fmt.Sprintf("%q", text)
}

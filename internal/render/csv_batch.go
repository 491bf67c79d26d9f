package render

import (
	"bytes"
	"context"
	"slices"
	"strconv"
	"strings"
)

// records writes an item as rows of a table with its own headings. One without eigenvalues still has a row.
func (b *Batch) records(item Item) ([]byte, []heading) {
	before := b.leadingCells(item)
	if item.Result == nil {
		before = append(before, ",,,,,false,,"...)
		return append(appendTextCell(before, item.Fault.Code+": "+item.Fault.Detail), '\n'), nil
	}
	headings := item.headings()
	if len(item.Eigenvalues) == 0 {
		return append(appendVerdict(append(before, ",,,,"...), item.Result), strings.Repeat(",", len(headings))+",\n"...), headings
	}
	return item.appendRecords(make([]byte, 0, item.recordsSize(len(before)+len(",")).Most), before, ",\n"), headings
}

// leadingCells writes the number and the swept values of an item, which start each of its rows.
func (b *Batch) leadingCells(item Item) []byte {
	cells := strconv.AppendInt(nil, int64(item.Number), 10)
	for k := range b.sweep {
		value := item.Parameters[k].Value
		if cells = appendCells(cells, real(value)); b.complex[k] {
			cells = appendCells(cells, imag(value))
		}
	}
	return append(cells, ',')
}

// Padding bounds the bytes that Encode adds to the items of a table, for the cells that only other items have.
// Every item must have been put.
func (b *Batch) Padding() (size int) {
	if b.format != AsCSV {
		return 0
	}
	columns := len(unionOf(b.headings...))
	for k, part := range b.parts {
		if own := len(b.headings[k]); own < columns {
			// A real cell gets at most one zero beside it.
			size += bytes.Count(part, []byte("\n")) * (columns - own + min(own, columns-own)*(len(zeroCell)-len(",")))
		}
	}
	return size
}

// table joins the items under one header.
func (b *Batch) table(ctx context.Context) ([]byte, error) {
	union := unionOf(b.headings...)
	titles := titlesOf(union)
	fixed := b.fixedTitles(titles)
	header := strings.Join(slices.Concat(fixed, titles), ",") + ",fault\n"
	length := len(header) + b.Padding()
	for _, part := range b.parts {
		length += len(part)
	}
	out := append(make([]byte, 0, length), header...)
	for k, part := range b.parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		out = appendWidened(out, part, len(fixed), b.headings[k], union)
	}
	return out, nil
}

// fixedTitles names the columns that stand before others. A parameter's name is a word, so it needs no quotes
// and is no formula; and it holds no point, so those made with one are unique.
func (b *Batch) fixedTitles(others []string) []string {
	titles := []string{"item"}
	for k, swept := range b.sweep {
		name := swept.Name
		if slices.Contains(takenNames, name) || slices.Contains(others, name) {
			name = "parameters." + name
		}
		if titles = append(titles, name); b.complex[k] {
			titles = append(titles, name+".im")
		}
	}
	return append(titles, strings.Split(fixedColumns, ",")...)
}

package render

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strconv"

	"spps/internal/num"
)

// Swept is a parameter of a sweep, with its values.
type Swept struct {
	Name   string
	Values []complex128
	// Log says that the values are evenly spaced in their logarithm.
	Log bool
}

func (s Swept) isComplex() bool {
	return slices.ContainsFunc(s.Values, func(z complex128) bool { return imag(z) != 0 })
}

// Parameter is a named value of one item.
type Parameter struct {
	Name  string
	Value complex128
}

// Item is the outcome of one problem of a batch: a Result or a Fault.
type Item struct {
	// Number is its place in the batch, from 0.
	Number int
	// Parameters are those of the sweep in their order, or those of a listed problem.
	Parameters []Parameter
	Spectrum
	Timing Timing
	Fault  *Problem
}

// Batch gathers the items of a batch in one format. Each is written as it ends, so that the work is
// spread over the workers and the size of the answer is known at all times.
type Batch struct {
	format Format
	// sweep is empty for a list. Its last parameter varies fastest.
	sweep []Swept
	// complex says which parameters of the sweep have a column for their imaginary part.
	complex []bool
	// A text format keeps parts, and a picture results; either has a place for each item.
	parts   [][]byte
	results []drawn
	// headings holds those of each part of a table, and then those that it has in any case. The items of a list
	// may differ in them, and those of a sweep in what is complex.
	headings [][]heading
	// plot, if not empty, names the column that a picture shows.
	plot string
}

// Layout says what a batch is to hold.
type Layout struct {
	Total int
	Sweep []Swept
	// Functions says that some problem of p, q and r asks for eigenfunctions.
	Functions bool
	// Plot, if not empty, names the column that a picture shows. Every item with a result must have it.
	Plot string
}

// NewBatch returns a batch without items.
func NewBatch(format Format, layout Layout) *Batch {
	b := &Batch{format: format, sweep: layout.Sweep, plot: layout.Plot, parts: make([][]byte, layout.Total)}
	switch {
	case format.IsPicture():
		b.results = make([]drawn, layout.Total)
	case format == AsCSV:
		if b.headings = make([][]heading, layout.Total); layout.Functions {
			b.headings = append(b.headings, standardHeadings)
		}
	}
	for _, swept := range b.sweep {
		b.complex = append(b.complex, swept.isComplex())
	}
	return b
}

// Put keeps an item, in place of any earlier one of its number, and returns its size in bytes. Its
// error is ErrNotFinite. Calls for different items may run at once.
func (b *Batch) Put(item Item) (int, error) {
	if item.Result != nil {
		if err := item.check(); err != nil {
			return 0, err
		}
	}
	var part []byte
	switch {
	case b.format.IsPicture():
		b.results[item.Number], item.Plot = drawn{Result: item.Result, names: item.Names, system: item.System != nil}, b.plot
		if column := item.plotted(); column != nil {
			b.results[item.Number].values = item.drawnColumn(column)
		}
		return keptBytes(item.Result), nil
	case b.format == AsCSV:
		part, b.headings[item.Number] = b.records(item)
	default:
		part = b.line(item)
	}
	if cap(part) > 2*len(part) { // short numbers leave most of the buffer unused, and only the text is charged
		part = bytes.Clone(part)
	}
	b.parts[item.Number] = part
	return len(part), nil
}

// Take returns the text of an item that has been put, and forgets it.
func (b *Batch) Take(number int) (part []byte) {
	part, b.parts[number] = b.parts[number], nil
	return part
}

// Encode returns the whole answer, once every item has been put. Its error is that of ctx.
func (b *Batch) Encode(ctx context.Context) ([]byte, error) {
	switch {
	case b.format.IsPicture():
		return draw(ctx, b.figure(), b.format)
	case b.format == AsCSV:
		return b.table(ctx)
	case b.format == AsNDJSON:
		return bytes.Join(b.parts, nil), nil
	}
	length := frameBytes
	for _, part := range b.parts {
		length += len(part)
	}
	out := appendList(append(make([]byte, 0, length), `{"results":`...), b.parts, func(out, line []byte) []byte {
		return append(out, line[:len(line)-1]...)
	})
	return append(out, "}\n"...), nil
}

// line writes an item as one line of JSON.
func (b *Batch) line(item Item) []byte {
	room := frameBytes
	if item.Result != nil {
		room = b.SizeOf(item).Most
	}
	out := append(make([]byte, 0, room), '{')
	if b.format == AsNDJSON {
		out = strconv.AppendInt(append(out, `"item":`...), int64(item.Number), 10)
		out = append(strconv.AppendInt(append(out, `,"total":`...), int64(len(b.parts)), 10), ',')
	}
	// A listed problem that has failed may have no parameters to tell.
	if item.Result != nil || len(b.sweep) > 0 {
		out = append(appendParameters(append(out, `"parameters":`...), item.Parameters), ',')
	}
	if item.Result == nil {
		out = append(append(out, `"error":`...), bytes.TrimSpace(item.Fault.JSON())...)
		return append(out, "}\n"...)
	}
	return finish(appendResult(out, item.Spectrum), item.Timing)
}

func appendParameters(out []byte, parameters []Parameter) []byte {
	return appendObject(out, len(parameters), func(out []byte, k int) []byte {
		return appendScalar(append(appendText(out, parameters[k].Name), ':'), parameters[k].Value)
	})
}

// appendScalar writes a value as a request may give it.
func appendScalar(out []byte, z complex128) []byte {
	part := func(out []byte, x float64) []byte {
		switch {
		case math.IsInf(x, 1):
			return append(out, `"inf"`...)
		case !num.Finite(x):
			return append(out, `"-inf"`...)
		}
		return appendNumber(out, x)
	}
	if imag(z) == 0 {
		return part(out, real(z))
	}
	return append(part(append(part(append(out, `{"re":`...), real(z)), `,"im":`...), imag(z)), '}')
}

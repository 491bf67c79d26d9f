package render

import "spps/internal/solver"

// Size bounds the bytes of a text, so that they can be charged before it is written. The writers
// allocate Most, and their buffers never grow.
type Size struct{ Least, Most int }

func (s Size) plus(other Size) Size { return Size{s.Least + other.Least, s.Most + other.Most} }

// The most bytes of the parts of a text. All are derived.
const (
	// numberBytes holds -1.2345678901234567e-308 and a comma.
	numberBytes = 25
	// rowBytes holds an eigenvalue: three numbers, an index, a multiplicity, and their keys.
	rowBytes = 144
	// memberBytes holds a complex number or a warning, but for the texts in it.
	memberBytes = 72
	// frameBytes holds what a text has only once: its keys or its header, the continuum and the timing.
	frameBytes = 384
	// escapedBytes is what one byte of a string may become in JSON, as in \u003c.
	escapedBytes = 6
)

// numbers returns the size of n numbers. The shortest is an empty cell, with its comma.
func numbers(n int) Size { return Size{n, n * numberBytes} }

// SizeOf bounds what Encode returns in a text format. A picture counts as nothing: its marks are
// thinned to its pixels, so it does not grow with the answer.
func SizeOf(answer Answer, format Format) Size {
	switch {
	case format.IsPicture():
		return Size{}
	case format == AsCSV:
		return answer.csvSize()
	}
	return answer.jsonSize()
}

func warningBytes(warnings []solver.Warning) (most int) {
	for _, warning := range warnings {
		most += memberBytes + escapedBytes*(len(warning.Code)+len(warning.Detail))
	}
	return most
}

func (s Spectrum) jsonSize() Size {
	size := Size{Most: frameBytes + rowBytes*len(s.Eigenvalues) + warningBytes(s.Warnings)}
	if f := s.Eigenfunctions; f != nil {
		lists := 1 + len(f.U) + len(f.PDU) + len(f.UIm) + len(f.PDUIm)
		size = size.plus(numbers(lists * (len(f.X) + 1))) // the brackets of a list count as a number
	}
	return size.plus(s.quantitiesSize())
}

func (s Spectrum) csvSize() Size {
	size := s.recordsSize(0)
	for _, title := range titlesOf(s.headings()) {
		size.Most += len(title) + len(",")
	}
	return size
}

// recordsSize bounds what appendRecords writes, if each record has so many bytes before and after it.
// With eigenfunctions those and the cells of a row are repeated for every x, so they are counted exactly.
func (s Spectrum) recordsSize(around int) Size {
	repeated := around + len(appendVerdict(nil, s.Result)) + len("\n")
	size, rows, f := Size{Most: frameBytes + repeated}, len(s.Eigenvalues), s.functions()
	if f == nil {
		return size.plus(Size{rows * around, rows * (repeated + rowBytes)}).plus(numbers(rows * len(s.headings())))
	}
	var cells []byte
	for k, row := range s.Eigenvalues {
		cells = s.appendQuantityCells(appendRowCells(cells[:0], row), k)
		exact := len(f.X) * (repeated + len(cells))
		size = size.plus(Size{exact, exact})
	}
	return size.plus(numbers(rows * len(f.X) * (1 + len(f.Re) + len(f.Im))))
}

func (s *Series) jsonSize() Size {
	return Size{Most: frameBytes + memberBytes*len(s.Coefficients) + warningBytes(s.Warnings)}
}

func (s *Series) csvSize() Size { return s.jsonSize() }

func (g *Grid) jsonSize() Size {
	return numbers(len(g.Re) + len(g.Im) + 2*(len(g.Re)+1)*len(g.Im)).plus(Size{Most: frameBytes + warningBytes(g.Warnings)})
}

func (g *Grid) csvSize() Size { return numbers(4 * len(g.Re) * len(g.Im)).plus(Size{Most: frameBytes}) }

// SizeOf bounds what Put returns for an item that has a result.
func (b *Batch) SizeOf(item Item) Size {
	switch {
	case b.format.IsPicture():
		return Size{keptBytes(item.Result), keptBytes(item.Result)}
	case b.format == AsCSV:
		return item.recordsSize(len(b.leadingCells(item)) + len(","))
	}
	size := item.jsonSize()
	for _, parameter := range item.Parameters {
		size.Most += memberBytes + len(parameter.Name) // a name is a word, and needs no escapes
	}
	return size
}

// keptBytes is what a result, which may be nil, counts as until the picture of its batch is drawn.
func keptBytes(result *solver.Result) int {
	const itemBytes, pointBytes = 256, 104 // tuned: about the size of their JSON
	if result == nil {
		return itemBytes
	}
	return itemBytes + pointBytes*len(result.Eigenvalues)
}

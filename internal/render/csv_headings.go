package render

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

// fixedColumns start the table of every spectrum.
const fixedColumns = "index,re,im,error,multiplicity,complete,warnings"

// takenNames are those that a table may have whatever the request names.
var takenNames = strings.Split("item,"+fixedColumns+",fault", ",")

// section is a part of a table after its fixed columns. They stand in this order.
type section uint8

const (
	ofColumns section = iota
	ofMatrices
	ofPoints
	ofFunctions
)

// heading names a column of a table that is not fixed. Its name is a word, with primes or a point and a
// number after it, so it needs no quotes and is no formula.
type heading struct {
	section   section
	name      string
	imaginary bool
}

func (h heading) String() string {
	if h.imaginary {
		return h.name + imaginarySuffix
	}
	return h.name
}

func (h heading) realPart() heading { return heading{h.section, h.name, false} }

// standardHeadings are those that eigenfunctions of p, q and r have in a batch, complex or not.
var standardHeadings = []heading{
	{ofPoints, "x", false}, {ofFunctions, "u", false}, {ofFunctions, "pdu", false}, {ofFunctions, "u", true}, {ofFunctions, "pdu", true},
}

// headings returns the columns that a spectrum adds to the fixed ones. Entry [m][n] of a matrix stands in row m under NAME.n.
func (s Spectrum) headings() (headings []heading) {
	add := func(section section, name string, isComplex bool) {
		if headings = append(headings, heading{section, name, false}); isComplex {
			headings = append(headings, heading{section, name, true})
		}
	}
	for _, column := range s.columns() {
		add(ofColumns, column.Name, column.Complex)
	}
	for _, matrix := range s.matrices() {
		for n := range matrix.Entries {
			add(ofMatrices, matrix.Name+"."+strconv.Itoa(n), matrix.Complex)
		}
	}
	if f := s.functions(); f != nil {
		add(ofPoints, "x", false)
		for part := range partsOf(f.Im != nil) {
			for _, name := range f.Names {
				headings = append(headings, heading{ofFunctions, name, part == 1})
			}
		}
	}
	return headings
}

// titlesOf returns the text of each heading. If the name of a function is taken, as by an unknown x, all of them
// get a prefix. No word holds a point, so that makes them unique.
func titlesOf(headings []heading) []string {
	taken, prefix := map[string]bool{}, ""
	for _, name := range takenNames {
		taken[name] = true
	}
	for _, h := range headings {
		if h.section == ofFunctions && taken[h.String()] {
			prefix = "eigenfunctions."
		}
		taken[h.String()] = true
	}
	titles := make([]string, len(headings))
	for k, h := range headings {
		if titles[k] = h.String(); h.section == ofFunctions {
			titles[k] = prefix + titles[k]
		}
	}
	return titles
}

// unionOf returns each heading of some lists once: by section, and in each by first use. An imaginary part
// follows its real part, but those of functions come last.
func unionOf(lists ...[]heading) (union []heading) {
	first := map[heading]int{}
	for _, list := range lists {
		for _, h := range list {
			if _, listed := first[h]; !listed {
				first[h], union = len(union), append(union, h)
			}
		}
	}
	rank := func(h heading) []int {
		part := partsOf(h.imaginary)
		if h.section == ofFunctions {
			return []int{int(h.section), part, first[h.realPart()]}
		}
		return []int{int(h.section), first[h.realPart()], part}
	}
	slices.SortFunc(union, func(a, b heading) int { return slices.Compare(rank(a), rank(b)) })
	return union
}

// zeroCell stands for the imaginary part of a real value, in a column that is complex in another item. Beside
// an empty cell it is written only for a function, which is real even where it is infinite.
const zeroCell = ",0.0"

// appendWidened copies records, which have the cells of own after so many fixed ones, into a table with the
// headings of union. Only the last cell of a record, which follows those, may hold a comma.
func appendWidened(out, records []byte, fixed int, own, union []heading) []byte {
	if slices.Equal(own, union) {
		return append(out, records...)
	}
	// Place 0 holds the fixed cells, and so stands for a heading that is absent.
	placeOf := make(map[heading]int, len(own))
	for k, h := range own {
		placeOf[h] = 1 + k
	}
	sources := make([]struct{ cell, realPart int }, len(union))
	for k, h := range union {
		sources[k].cell, sources[k].realPart = placeOf[h], placeOf[h.realPart()]
	}
	cells := make([][]byte, 1+len(own))
	for rest := range bytes.Lines(records) {
		cells[0], rest = cutCells(rest, fixed-1)
		for k := range own {
			cells[1+k], rest = cutCells(rest, 1)
		}
		out = append(out, cells[0]...)
		for k, source := range sources {
			switch {
			case source.cell > 0:
				out = append(out, cells[source.cell]...)
			case source.realPart > 0 && (union[k].section == ofFunctions || len(cells[source.realPart]) > len(",")):
				out = append(out, zeroCell...)
			default:
				out = append(out, ',')
			}
		}
		out = append(out, rest...)
	}
	return out
}

// cutCells splits a record before the comma that follows its first n commas. There must be such a comma.
func cutCells(record []byte, n int) (cells, rest []byte) {
	end := -1
	for range n + 1 {
		end += 1 + bytes.IndexByte(record[end+1:], ',')
	}
	return record[:end], record[end:]
}

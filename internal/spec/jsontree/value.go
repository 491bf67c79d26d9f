// Package jsontree reads a JSON document as people send it, into a tree that remembers where each
// value stood.
//
// It differs from encoding/json in what the contract needs: UTF-16 and byte-order marks are read,
// so are Python's bare Infinity and, in a table, NaN; a key given twice and bytes that are not UTF-8 are errors; and
// every error has a line, a column and a remedy. Time and memory are linear in the document.
package jsontree

import (
	"sort"
	"strconv"
	"strings"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Object
)

// String names the kind as a message would, with its article.
func (k Kind) String() string {
	return [...]string{"null", "a boolean", "a number", "a text", "a list", "an object"}[k]
}

// Value is one node of a Document.
type Value struct {
	Kind Kind
	// Key is the name of a member of an Object.
	Key string
	// Text is the content of a String, or the literal of a Bool or a Number. The literal of a
	// Number is one that strconv.ParseFloat reads.
	Text string
	// Items are the elements of a List or the members of an Object, in the order written.
	Items []Value

	// offset is where the value starts in the source, or its key if it has one.
	offset int
}

// Document is a parsed text.
type Document struct {
	Root   Value
	source string
}

var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

// Pointer returns the RFC 6901 pointer to v, which must be a node of the document. It is found from
// the offsets, so that a caller who meets no fault pays nothing for paths.
func (d *Document) Pointer(v *Value) string {
	var pointer strings.Builder
	for at := &d.Root; at.offset != v.offset; {
		items := at.Items
		k := sort.Search(len(items), func(k int) bool { return items[k].offset > v.offset }) - 1
		pointer.WriteByte('/')
		if at.Kind == Object {
			pointer.WriteString(pointerEscapes.Replace(items[k].Key))
		} else {
			pointer.WriteString(strconv.Itoa(k))
		}
		at = &items[k]
	}
	return pointer.String()
}

// Duplicate returns the error for a member whose key means the same as an earlier one.
func (d *Document) Duplicate(member *Value) *Error {
	return duplicate(d.source, member)
}

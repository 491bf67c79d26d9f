package jsontree

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"
)

var testLimits = Limits{Depth: 8, Values: 100}

// plain converts v to what encoding/json gives with UseNumber.
func plain(v *Value) any {
	switch v.Kind {
	case Bool:
		return v.Text == "true"
	case Number:
		return json.Number(v.Text)
	case String:
		return v.Text
	case List:
		list := []any{}
		for k := range v.Items {
			list = append(list, plain(&v.Items[k]))
		}
		return list
	case Object:
		object := map[string]any{}
		for k := range v.Items {
			object[v.Items[k].Key] = plain(&v.Items[k])
		}
		return object
	}
	return nil
}

func FuzzParseAgreesWithEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -0.5e+3, 0, 1E-2], "b": {"c": null, "": true}, "d": "π\n\u03bb\ud83d\ude00\\"}`,
		" [ ] ", "{ }", `"\`, `"\u12"`, "-", "01", "1.", "1e", "[1 2]", `{"a" 1}`, "tru", "1 1",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		document, err := Parse(t.Context(), []byte(text), testLimits)
		if source, bad := toUTF8([]byte(text)); bad != nil || source != text || strings.Contains(text, "Infinity") || strings.Contains(strings.ToLower(text), "nan") {
			return // where the two are meant to differ
		}
		if fault, ok := errors.AsType[*Error](err); ok && fault.Cause != Syntax {
			return
		}
		if valid := json.Valid([]byte(text)); valid != (err == nil) {
			t.Fatalf("%q: error %v, but encoding/json says valid = %v", text, err, valid)
		}
		if err != nil {
			return
		}
		var want any
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&want); err != nil || !reflect.DeepEqual(plain(&document.Root), want) {
			t.Fatalf("%q: got %v, want %v (%v)", text, plain(&document.Root), want, err)
		}
	})
}

func TestEncodings(t *testing.T) {
	const text = "{\"π\":\r\n [Infinity, -Infinity]}\r\n"
	inUTF16 := func(text string, order binary.AppendByteOrder) (body []byte) {
		for _, unit := range utf16.Encode([]rune(text)) {
			body = order.AppendUint16(body, unit)
		}
		return body
	}
	want := map[string]any{"π": []any{json.Number("Infinity"), json.Number("-Infinity")}}
	for _, mark := range []string{"", byteOrderMark} {
		for _, body := range [][]byte{[]byte(mark + text), inUTF16(mark+text, binary.LittleEndian), inUTF16(mark+text, binary.BigEndian)} {
			if document, err := Parse(t.Context(), body, testLimits); err != nil || !reflect.DeepEqual(plain(&document.Root), want) {
				t.Errorf("% x: got %v, %v", body[:4], document, err)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	for _, test := range []struct {
		text  string
		cause Cause
		want  string
	}{
		{" ", Syntax, "line 1, column 2: the body is empty"},
		{`{"a": 1,}`, Syntax, "line 1, column 8: JSON allows no trailing comma"},
		{"{\r\n\"πλ\": 'x'}", Syntax, "line 2, column 7: JSON has no single quotes"},
		{"[\r1,\n\nNaN]", Syntax, "line 4, column 1: NaN is not"},
		{`{"q": 1,5}`, Syntax, "line 1, column 9: this looks like a decimal comma"},
		{`{“q”: 1}`, Syntax, "line 1, column 2: this is a typographic quote"},
		{`[True]`, Syntax, "line 1, column 2: write true in lower case"},
		{`[0, pi]`, Syntax, "line 1, column 5: found 'p' where a value"},
		{`[0, -inf]`, Syntax, `line 1, column 6: write infinity as "inf"`},
		{`{q: 1}`, Syntax, "line 1, column 2: this key lacks its double quotes"},
		{`'{q: 1}'`, Syntax, "line 1, column 1: JSON has no single quotes; if the Windows"},
		{`{\"q\": 1}`, Syntax, "line 1, column 2: this quote is escaped once too often"},
		{`{"q": (0, 1)}`, Syntax, "line 1, column 7: JSON has no round brackets"},
		{"```json\n{}\n```", Syntax, "line 1, column 1: this is a Markdown fence"},
		{`[007]`, Syntax, "line 1, column 2: a JSON number has no leading zeros"},
		{`[1`, Syntax, "line 1, column 3: the text ends where a comma or ] should follow"},
		{`["a`, Syntax, "line 1, column 2: this text is never closed"},
		{`["\pi"]`, Syntax, "line 1, column 2: this text holds a backslash"},
		{`{} {}`, Syntax, "line 1, column 4: found '{' where the end"},
		{"[\"2\xd73\"]", Syntax, "line 1, column 4: the byte 0xD7 is not UTF-8"},
		{"\xff\xfe{\x00}", Syntax, "line 1, column 1: the text starts as UTF-16 but is not"},
		{"\xff\xfe\x00\x00{\x00\x00\x00", Syntax, "line 1, column 1: the text is UTF-32"},
		{`{"q": 1, "\u0071": 2}`, DuplicateKey, `line 1, column 10: the key "q" is given twice`},
		{strings.Repeat("[", 1000), TooLarge, "line 1, column 9: lists and objects nest deeper than the limit of 8"},
		{"[" + strings.Repeat("0,", 100) + "0]", TooLarge, "line 1, column 200: the body holds more than the limit of 100 values"},
		{`{"` + strings.Repeat("k", maxKeyBytes+1) + `": 1}`, TooLarge, "line 1, column 2: this key is longer"},
	} {
		_, err := Parse(t.Context(), []byte(test.text), testLimits)
		if fault, ok := errors.AsType[*Error](err); !ok || fault.Cause != test.cause || !strings.HasPrefix(fault.Error(), test.want) {
			t.Errorf("%.30q: got %v, want %q with cause %d", test.text, err, test.want, test.cause)
		}
	}
}

func TestPointer(t *testing.T) {
	document, err := Parse(t.Context(), []byte(` {"a": 1, "b/~": [[], [2, {"c": 3}]], "d": 4}`), testLimits)
	if err != nil {
		t.Fatal(err)
	}
	root := &document.Root
	for want, v := range map[string]*Value{
		"":             root,
		"/a":           &root.Items[0],
		"/b~1~0/0":     &root.Items[1].Items[0],
		"/b~1~0/1/1/c": &root.Items[1].Items[1].Items[1].Items[0],
		"/d":           &root.Items[2],
	} {
		if got := document.Pointer(v); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTreeIsAllocatedAtItsSize(t *testing.T) {
	document, err := Parse(t.Context(), []byte(`{"a,[": [1, "\"],", {"b": 2, "c": [3]}], "d": [4, 5, 6, 7, 8]}`), testLimits)
	if err != nil {
		t.Fatal(err)
	}
	root := &document.Root
	for _, v := range []*Value{root, &root.Items[0], &root.Items[0].Items[2], &root.Items[1]} {
		if len(v.Items) != cap(v.Items) {
			t.Errorf("%q has room for %d items, and holds %d", document.Pointer(v), cap(v.Items), len(v.Items))
		}
	}
}

func TestParseHeedsTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	body := "[" + strings.Repeat("0,", valuesPerCheck) + "0]"
	if _, err := Parse(ctx, []byte(body), Limits{Depth: 1, Values: len(body)}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

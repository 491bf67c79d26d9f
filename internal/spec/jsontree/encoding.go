package jsontree

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\ufeff"

// toUTF8 returns the text of a body in UTF-8 or UTF-16, without its byte-order mark.
func toUTF8(body []byte) (string, *Error) {
	if bytes.HasPrefix(body, []byte{0xff, 0xfe, 0, 0}) || bytes.HasPrefix(body, []byte{0, 0}) {
		return "", errorAt("", 0, Syntax, "the text is UTF-32 or binary; save it as UTF-8")
	}
	if order, ok := utf16Order(body); ok {
		decoded, err := unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(body)
		if err != nil || len(body)%2 != 0 {
			return "", errorAt("", 0, Syntax, "the text starts as UTF-16 but is not; save it as UTF-8")
		}
		body = decoded
	}
	text := strings.TrimPrefix(string(body), byteOrderMark)
	if utf8.ValidString(text) {
		return text, nil
	}
	bad := 0
	for bad < len(text) {
		r, size := utf8.DecodeRuneInString(text[bad:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		bad += size
	}
	return "", errorAt(text, bad, Syntax,
		"the byte 0x%02X is not UTF-8 and may come from a legacy code page; save the text as UTF-8", text[bad])
}

// utf16Order recognises UTF-16 by its mark or, as JSON starts with an ASCII character, by a zero byte.
func utf16Order(body []byte) (order unicode.Endianness, ok bool) {
	switch {
	case len(body) < 2:
		return order, false
	case body[0] == 0xff && body[1] == 0xfe, body[1] == 0:
		return unicode.LittleEndian, true
	case body[0] == 0xfe && body[1] == 0xff, body[0] == 0:
		return unicode.BigEndian, true
	}
	return order, false
}

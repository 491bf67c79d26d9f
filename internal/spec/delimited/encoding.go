package delimited

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"spps/internal/spec/filetype"
)

// codePages are tried in this order. They agree on digits and separators, so the choice matters only
// to the headers.
var codePages = []*charmap.Charmap{
	charmap.Windows1252, charmap.Windows1250, charmap.Windows1251, charmap.Windows1253, charmap.Windows1254,
	charmap.Windows1255, charmap.Windows1256, charmap.Windows1257, charmap.Windows1258, charmap.Windows874,
	charmap.Macintosh, charmap.CodePage850, charmap.CodePage866,
}

// invisible drops byte-order marks, also those of files that were joined, and the end mark of DOS. It
// ends every line with LF.
var invisible = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\f", "", "\ufeff", "", "\u200b", "", "\x1a", "")

// decode returns content as UTF-8. Of the code pages, it takes the first in which the names occur.
func decode(content []byte, names []string) (string, *Error) {
	if name := filetype.Of(content); name != "" {
		return "", errorAt(0, "this is %s; save the table as CSV", name)
	}
	from := wideEncoding(content)
	if from == nil && !utf8.Valid(content) {
		content = bytes.TrimPrefix(content, []byte("\ufeff"))
		from = codePageOf(content[:min(len(content), headBytes)], names)
	}
	if from != nil {
		// These decoders replace what they cannot read, and do not fail.
		content, _ = from.NewDecoder().Bytes(content)
	}
	text := strings.TrimRight(invisible.Replace(string(content)), "\x00")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", errorAt(1+strings.Count(text[:at], "\n"), "there is a zero byte, so this is no text; save the table as CSV")
	}
	line := 0
	for content := range strings.Lines(text) {
		if line++; len(content) > maxLineBytes {
			return "", errorAt(line, "it is longer than %d bytes; give each row a line of its own", maxLineBytes)
		}
	}
	return text, nil
}

// wideEncoding recognises UTF-32 and UTF-16 by their marks, and UTF-16 also by the zero bytes of its
// ASCII characters. It is nil for any other.
func wideEncoding(content []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(content, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(content, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(content, []byte("\xff\xfe")), bytes.HasPrefix(content, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	head := content[:min(len(content), headBytes)]
	var zeros [2]int
	for k, b := range head {
		if b == 0 {
			zeros[k%2]++
		}
	}
	// Most characters of a table are ASCII, and each gives a zero on the same side.
	switch surplus := zeros[1] - zeros[0]; {
	case surplus > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case -surplus > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func codePageOf(head []byte, names []string) encoding.Encoding {
	for _, page := range codePages {
		decoded, _ := page.NewDecoder().Bytes(head)
		text := folded(string(decoded))
		if !slices.ContainsFunc(names, func(name string) bool { return !strings.Contains(text, folded(name)) }) {
			return page
		}
	}
	return codePages[0]
}

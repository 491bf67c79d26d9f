package jsontree

import (
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"spps/internal/spec/filetype"
)

// headBytes is how much of a file is looked at: tuned to hold some rows of a wide table.
const headBytes = 4 << 10

// foreign returns the error of a body that is recognisably another kind of file, or nil. It is
// asked only about a body that is not JSON, and names the cause better than its first bad byte would.
func foreign(body []byte) *Error {
	head := body[:min(len(body), headBytes)]
	if name := filetype.Of(head); name != "" {
		return errorAt("", 0, Syntax, `this is %s; give JSON such as {"interval": [0, "pi"]}`, name)
	}
	// Digits and separators are ASCII, so without its zeros and its mark UTF-16 will do too.
	text := strings.TrimLeft(strings.ToValidUTF8(strings.ReplaceAll(string(head), "\x00", ""), ""), byteOrderMark)
	if len(body) > len(head) {
		text = text[:strings.LastIndexAny(text, "\r\n")+1]
	}
	if isTable(text) {
		return errorAt("", 0, Syntax, "this looks like CSV or another table, and a request is JSON; "+
			`name it in a coefficient, as in {"interval": [0, 1], "q": {"file": "q.csv"}}, and send both as a form: curl -F request=@request.json -F table=@q.csv`)
	}
	return nil
}

// isTable reports whether text has two or more rows of equal length, and a number in one after the first.
func isTable(text string) bool {
	if trimmed := strings.TrimSpace(text); strings.HasPrefix(trimmed, "[") || strings.Contains(trimmed, "{") {
		return false
	}
	return slices.ContainsFunc([]rune{',', ';', '\t', ' '}, func(separator rune) bool {
		reader := csv.NewReader(strings.NewReader(strings.ReplaceAll(text, "\r", "\n")))
		reader.Comma, reader.Comment, reader.TrimLeadingSpace = separator, '#', true
		rows, err := reader.ReadAll()
		// A first cell such as "count:" is YAML's.
		return err == nil && len(rows) >= 2 && !strings.HasSuffix(rows[0][0], ":") &&
			slices.ContainsFunc(slices.Concat(rows[1:]...), isNumber)
	})
}

// isNumber allows a decimal comma, which goes with semicolons.
func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(cell), ",", ".", 1), 64)
	return err == nil
}

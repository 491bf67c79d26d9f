package main

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// inputCase is an entry of testdata/cases/input.json. It has either a Body or a Request.
type inputCase struct {
	Name, Body, Encoding string
	Request              json.RawMessage
	Expect               struct {
		Status, Rows             int
		Order, Pointer, Mentions string
		Scale, Accuracy          float64
		Values                   []struct {
			Row, Index int
			Re, Im     float64 `json:",string"`
		}
	}
}

var encodings = map[string]encoding.Encoding{
	"":          unicode.UTF8,
	"utf-8-sig": unicode.UTF8BOM,
	"utf-16":    unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
}

func TestInputCasesHoldOnTheRouteAndInSolve(t *testing.T) {
	text, err := os.ReadFile("../../testdata/cases/input.json")
	var cases []inputCase
	if err != nil || json.Unmarshal(text, &cases) != nil || len(cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	url, client := startServer(t)+"/eigenvalues", http.Client{Timeout: patience}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			body, err := encodings[c.Encoding].NewEncoder().String(c.Body + string(c.Request))
			if err != nil {
				t.Fatal(err)
			}
			response, err := client.Post(url, "application/x-www-form-urlencoded", strings.NewReader(body))
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = response.Body.Close() }()
			served, err := io.ReadAll(response.Body)
			if err != nil {
				t.Fatal(err)
			}
			status, stdout, stderr := execute(t, body, "solve", "-")
			if c.Expect.Status == 0 {
				c.checkAnswer(t, served)
				c.checkAnswer(t, []byte(stdout))
				return
			}
			if response.StatusCode != c.Expect.Status || status != exitRefused || stderr != string(served) {
				t.Errorf("the route gives %d %s, and solve %d %s", response.StatusCode, served, status, stderr)
			}
			c.checkRefusal(t, served)
		})
	}
}

func (c inputCase) checkAnswer(t *testing.T, body []byte) {
	t.Helper()
	var got struct {
		Eigenvalues []struct {
			Index  int
			Re, Im float64
		}
		Order    string
		Complete bool
	}
	if json.Unmarshal(body, &got) != nil || len(got.Eigenvalues) != c.Expect.Rows || got.Order != c.Expect.Order || !got.Complete {
		t.Fatalf("got %s", body)
	}
	for _, want := range c.Expect.Values {
		row, size := got.Eigenvalues[want.Row], max(math.Hypot(want.Re, want.Im), c.Expect.Scale)
		if row.Index != want.Index || math.Hypot(row.Re-want.Re, row.Im-want.Im) > c.Expect.Accuracy*size {
			t.Errorf("got %+v, want %+v", row, want)
		}
	}
}

func (c inputCase) checkRefusal(t *testing.T, body []byte) {
	t.Helper()
	type fault struct{ Pointer string }
	var got struct {
		Code   string
		Errors []fault
	}
	isWanted := func(f fault) bool { return strings.HasPrefix(f.Pointer, c.Expect.Pointer) }
	if json.Unmarshal(body, &got) != nil || got.Code == "" || !bytes.Contains(body, []byte(c.Expect.Mentions)) ||
		c.Expect.Pointer != "" && !slices.ContainsFunc(got.Errors, isWanted) {
		t.Errorf("got %s, want %+v", body, c.Expect)
	}
}

package handlers

import (
	"compress/gzip"
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
)

func packed(text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func TestEveryRouteUnpacksNegotiatesAndVaries(t *testing.T) {
	f := newFixture(t, func(c *Config) { c.CORSOrigins = "https://app.example.com" })
	for path, body := range map[string]string{
		"/eigenvalues":    plainProblem,
		batchPath:         `{"problems": [` + plainProblem + `]}`,
		"/characteristic": `{"interval": [0, 1], "series": {}}`,
	} {
		want := f.post(path+"?format=csv", body)
		got := f.post(path, packed(body), "Content-Encoding", "gzip", "Accept", "application/*;q=0, */*")
		if f.expectOK(got); !slices.Equal(got.body, want.body) {
			t.Errorf("%s: got %s, want %s", path, got.body, want.body)
		}
		for _, got := range []reply{got, f.post(path+"?format=ndjson", body), f.post(path, "")} {
			if vary := got.header["Vary"]; !slices.Contains(vary, "Accept") || !slices.Contains(vary, "Origin") {
				t.Errorf("%s varies with %q", path, vary)
			}
		}
	}
	if vary := f.get("/metrics").header["Vary"]; !slices.Contains(vary, "Accept, Accept-Encoding") {
		t.Errorf("/metrics varies with %q", vary)
	}
}

func TestJSONAndGzipAreReadWhateverTheHeaderSays(t *testing.T) {
	f := newFixture(t)
	once := packed(plainProblem)
	for _, body := range []string{plainProblem, once, packed(once), packed(plainProblem[:9]) + packed(plainProblem[9:])} {
		for _, coding := range []string{"", "identity", "X-Gzip", "gzip, gzip", "br", "utf-8"} {
			f.expectOK(f.post("/eigenvalues", body, "Content-Encoding", coding))
		}
	}
}

func TestRefusalsOfCodings(t *testing.T) {
	const opaque = "\x8b\x11\x80"
	f, once := newFixture(t), packed(plainProblem)
	for _, c := range []struct {
		coding, body string
		status       int
		code         string
	}{
		{"br", opaque, 415, codeUnsupportedCoding},
		{"deflate, gzip", packed(opaque), 415, codeUnsupportedCoding},
		{"br", `{}`, 422, "invalid_request"},
		{"identity,, X-GZIP", packed("{"), 400, "invalid_json"},
		{"gzip", once[:5], 400, CodeUnreadable},
		{"gzip", once[:len(once)-1], 400, CodeUnreadable},
		{"gzip", once[:len(once)-8] + "checksum", 400, CodeUnreadable},
		{"gzip", packed(packed(packed(once))), 400, CodeUnreadable},
	} {
		got := f.post("/eigenvalues", c.body, "Content-Encoding", c.coding)
		if f.expectRefusal(got, c.status, c.code); (got.header.Get("Accept-Encoding") == "gzip") != (c.status == 415) {
			t.Errorf("%s: the headers are %v", c.coding, got.header)
		}
	}
}

func TestUnpackedBodyKeepsToTheLimitAndTheBudget(t *testing.T) {
	const limit = 1 << 18
	f := newFixture(t, func(c *Config) { c.MaxBody, c.BodyBudget = limit, limit })
	full := plainProblem + strings.Repeat(" ", limit-len(plainProblem))
	f.expectOK(f.post("/eigenvalues", packed(full)))
	// The second would unpack to 128 MiB.
	for _, body := range []string{packed(full + " "), packed(strings.Repeat(packed(full), 512))} {
		f.expectRefusal(f.post("/eigenvalues", body), http.StatusRequestEntityTooLarge, codeBodyTooLarge)
	}
	other := f.bodies.Claim()
	other.Resize(limit / 2)
	f.expectRefusal(f.post("/eigenvalues", packed(full)), http.StatusTooManyRequests, codeBuffersFull)
	if other.Release(); f.bodies.Used() != 0 {
		t.Errorf("%d bytes are still claimed", f.bodies.Used())
	}
}

func TestUnpackingHeedsTheContext(t *testing.T) {
	f, body := newFixture(t), []byte(packed(plainProblem))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := f.unpack(ctx, &body, f.bodies.Claim(), 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

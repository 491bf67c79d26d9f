package web

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"
)

func get(address, etag string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(http.MethodGet, address, nil)
	request.Header.Set("If-None-Match", etag)
	response := httptest.NewRecorder()
	Handler().ServeHTTP(response, request)
	return response
}

func TestFiles(t *testing.T) {
	for _, test := range []struct{ address, mediaType, holds string }{
		{"/", "text/html", `id="gallery"`},
		{"/docs", "text/html", "<rapi-doc"},
		{"/assets/js/main.js", "text/javascript", "import "},
		{"/assets/page.css", "text/css", ":root"},
		{"/assets/icon.svg", "image/svg+xml", "<svg"},
		{"/assets/lib/stix/stix-two-math-latin-400-normal.woff2", "font/woff2", "wOF2"},
		{"/assets/lib/chart/LICENSE.md", "text/plain", "MIT"},
		{"/assets/lib/rapidoc/LICENSE.txt", "text/plain", "MIT"},
		{"/assets/lib/stix/LICENSE", "text/plain", "Open Font License"},
	} {
		response := get(test.address, "")
		mediaType := response.Header().Get("Content-Type")
		if response.Code != http.StatusOK || !strings.HasPrefix(mediaType, test.mediaType) || !strings.Contains(response.Body.String(), test.holds) {
			t.Errorf("%s: status %d, type %q; want 200, %q and a body with %q", test.address, response.Code, mediaType, test.mediaType, test.holds)
		}
	}
}

func TestOtherAddressesAreNotFound(t *testing.T) {
	for _, address := range []string{"/assets/", "/assets/js", "/assets/absent.js", "/assets/../playground.html", "/playground.html", "/docs/"} {
		response := get(address, "")
		var refusal struct{ Code string }
		if err := json.Unmarshal(response.Body.Bytes(), &refusal); err != nil || response.Code != http.StatusNotFound || refusal.Code != "not_found" {
			t.Errorf("%s: status %d, body %.80q; want a 404 with the code not_found", address, response.Code, response.Body)
		}
	}
}

func TestOnlyAnUnchangedFileIsNotSentAgain(t *testing.T) {
	etag := get("/", "").Header().Get("ETag")
	if response := get("/", etag); response.Code != http.StatusNotModified || response.Body.Len() > 0 {
		t.Errorf("with its own tag: status %d and %d bytes; want 304 and none", response.Code, response.Body.Len())
	}
	if response := get("/docs", etag); response.Code != http.StatusOK {
		t.Errorf("with another file's tag: status %d; want 200", response.Code)
	}
}

func TestPolicy(t *testing.T) {
	for address, inlineStyles := range map[string]bool{"/": false, "/docs": true} {
		got := get(address, "").Header().Get("Content-Security-Policy")
		for _, directive := range []string{"default-src 'none';", "script-src 'self';", "connect-src 'self';"} {
			if !strings.Contains(got, directive) {
				t.Errorf("%s: the policy %q lacks %q", address, got, directive)
			}
		}
		if strings.Contains(got, "unsafe") != inlineStyles {
			t.Errorf("%s: the policy is %q; want inline styles allowed: %v", address, got, inlineStyles)
		}
	}
}

// A link that is absolute breaks under a path prefix, and one to a missing file breaks anywhere.
func TestLinksAreRelativeAndLeadToFiles(t *testing.T) {
	link := regexp.MustCompile(`(?:href=|src=|url\(|} from )"([^"]+)"`)
	links := 0
	for address, f := range files() {
		if strings.HasPrefix(address, "/assets/lib/") || strings.HasSuffix(address, ".d.ts") {
			continue
		}
		for _, match := range link.FindAllSubmatch(f.content, -1) {
			links++
			target := string(match[1])
			resolved := path.Join(path.Dir(address), target)
			if _, ok := files()[resolved]; path.IsAbs(target) || !ok && resolved != "/openapi.yaml" {
				t.Errorf("%s links to %q", address, target)
			}
		}
	}
	if links == 0 {
		t.Error("found no links to check")
	}
}

func TestLibrariesAreThoseThatTheScriptNames(t *testing.T) {
	script, err := os.ReadFile("refresh.sh")
	if err != nil {
		t.Fatal(err)
	}
	var want strings.Builder
	for _, match := range regexp.MustCompile(`(?m)^take \S+ (\S+)`).FindAllStringSubmatch(string(script), -1) {
		want.WriteString(match[1] + "\n")
	}
	if got := get("/assets/lib/versions.txt", "").Body.String(); got != want.String() {
		t.Errorf("embedded:\n%snamed:\n%srun refresh.sh", got, &want)
	}
}

// Package web serves the playground and the API reference from embedded files.
//
// The pages link to each other, to their assets and to the API by relative addresses only, so they
// work under any path prefix. The files in static/assets/lib are third-party; refresh.sh fetches them.
package web

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"
)

//go:embed static
var static embed.FS

// policy keeps a page to its own server, and runs no script but the embedded files.
const policy = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self' data: blob:; " +
	"font-src 'self'; base-uri 'none'; form-action 'none'; style-src 'self'"

// viewerPolicy also admits the style attributes with which the API viewer lays itself out.
const viewerPolicy = policy + " 'unsafe-inline'"

// routes gives the address of each page. Any other file's address is its path.
var routes = map[string]string{"/playground.html": "/", "/docs.html": "/docs"}

// mediaTypes stands in for package mime, whose answers depend on the host: some Windows machines
// call a script text/plain, and a browser then refuses it as a module.
var mediaTypes = map[string]string{
	".html":  "text/html; charset=utf-8",
	".css":   "text/css; charset=utf-8",
	".js":    "text/javascript; charset=utf-8",
	".svg":   "image/svg+xml",
	".woff2": "font/woff2",
}

const notFound = `{"type":"about:blank","title":"Not Found","status":404,"code":"not_found",` +
	`"detail":"there is no such file; the playground is at GET /"}` + "\n"

type file struct {
	content   []byte
	mediaType string
	etag      string
}

// files maps addresses to files. It is built at the first request, so that a server which nobody
// browses never reads them.
var files = sync.OnceValue(func() map[string]file {
	found := map[string]file{}
	err := fs.WalkDir(static, "static", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := static.ReadFile(name)
		address := strings.TrimPrefix(name, "static")
		digest := sha256.Sum256(content)
		found[cmp.Or(routes[address], address)] = file{
			content:   content,
			mediaType: cmp.Or(mediaTypes[path.Ext(name)], "text/plain; charset=utf-8"),
			etag:      fmt.Sprintf(`"%x"`, digest[:12]),
		}
		return err
	})
	if err != nil {
		panic(err) // An embedded file can always be read.
	}
	return found
})

// Handler serves "/", "/docs" and "/assets/*". The caller strips any path prefix first.
func Handler() http.Handler { return http.HandlerFunc(serve) }

func serve(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("X-Content-Type-Options", "nosniff")
	found, ok := files()[r.URL.Path]
	if !ok {
		header.Set("Content-Type", "application/problem+json")
		w.WriteHeader(http.StatusNotFound)
		_, _ = io.WriteString(w, notFound) // It fails only if the client has left.
		return
	}
	header.Set("Content-Security-Policy", policy)
	if r.URL.Path == "/docs" {
		header.Set("Content-Security-Policy", viewerPolicy)
	}
	header.Set("Content-Type", found.mediaType)
	// The names hold no version, so a browser must ask each time; the tag makes that a 304.
	header.Set("Cache-Control", "no-cache")
	header.Set("ETag", found.etag)
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(found.content))
}

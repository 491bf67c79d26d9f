// Package web holds the playground and the API reference as embedded files.
package web

import (
	"embed"
	"net/http"
)

//go:embed static
var static embed.FS

// Handler serves "/", "/docs" and "/assets/*".
func Handler() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name := r.URL.Path
		switch name {
		case "/":
			name = "/playground.html"
		case "/docs":
			name = "/docs.html"
		}
		http.ServeFileFS(w, r, static, "static"+name)
	})
}

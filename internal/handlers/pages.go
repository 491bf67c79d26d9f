package handlers

import (
	"net/http"
	"path"

	"github.com/go-chi/chi/v5"

	"spps/internal/web"
)

// mountPages serves the playground and the API reference.
func mountPages(router chi.Router) {
	pages := web.Handler()
	for _, pattern := range []string{"/", "/docs", "/assets/*"} {
		router.Method(http.MethodGet, pattern, pages)
	}
}

// notFound refuses an unknown path. The bare prefix is sent on to the playground, whose links are
// relative and so need the last slash.
func (s *Service) notFound(w http.ResponseWriter, r *http.Request) {
	if s.prefix != "" && r.URL.Path == s.prefix && (r.Method == http.MethodGet || r.Method == http.MethodHead) {
		// A relative address also holds behind a gateway that adds a prefix of its own.
		w.Header().Set("Location", path.Base(s.prefix)+"/")
		w.WriteHeader(http.StatusFound)
		return
	}
	refuse(w, r, problem(http.StatusNotFound, codeNotFound,
		"there is no such route; send problems to POST /eigenvalues, and see GET /openapi.yaml for the rest"))
}

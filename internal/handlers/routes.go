package handlers

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"spps/api"
	"spps/internal/render"
	"spps/internal/spec"
)

// Handler returns the service's routes.
func (s *Service) Handler() http.Handler {
	router := chi.NewRouter()
	router.Use(s.observe, s.shedConnections, s.crossOrigin, middleware.GetHead)

	router.Post("/eigenvalues", s.answering(spec.Eigenvalues))
	router.Post("/eigenvalues/batch", s.answering(spec.Many))
	router.Post("/characteristic", s.answering(spec.Characteristic))
	router.Post("/describe", s.answering(spec.Description))
	router.Get("/healthz", healthy)
	router.Get("/readyz", s.ready)
	router.Method(http.MethodGet, "/metrics", s.metrics.handler())
	router.Get("/openapi.yaml", func(w http.ResponseWriter, _ *http.Request) {
		send(w, http.StatusOK, "application/yaml", api.OpenAPI)
	})
	mountPages(router)

	router.NotFound(s.notFound)
	router.MethodNotAllowed(func(w http.ResponseWriter, r *http.Request) {
		allowed := "GET, HEAD"
		if router.Match(chi.NewRouteContext(), http.MethodPost, r.URL.Path) {
			allowed = http.MethodPost
		}
		w.Header().Set("Allow", allowed)
		refuse(w, r, problem(http.StatusMethodNotAllowed, codeMethodNotAllowed, "this route does not take that method; use %s", allowed))
	})
	return s.underPrefix(router)
}

// answering returns the route for requests of one kind.
func (s *Service) answering(kind spec.Kind) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Add("Vary", "Accept")
		format, refusal := formatOf(r)
		if refusal != nil {
			refuse(w, r, refusal)
			return
		}
		if kind == spec.Description {
			format = render.AsJSON
		}
		if r.ContentLength > s.config.MaxBody {
			refuse(w, r, s.refusalFor(r.Context(), errTooLarge))
			return
		}
		lines := stream{service: s, w: w}
		call := Call{Kind: kind, Format: format, Stream: lines.send}
		if format.IsPicture() {
			call.Plot = r.URL.Query().Get("plot")
		}
		reply, refusal := s.Answer(r.Context(), call, pacedBody{s.newPace(w), r.Body})
		switch streamed := lines.out != nil; {
		case streamed && refusal != nil:
			exchangeOf(r.Context()).outcome = refusal.Code
		case refusal != nil:
			refuse(w, r, blameCoding(refusal, r.Header["Content-Encoding"]))
		case !streamed:
			s.deliver(w, r, format.ContentType(), reply.Body)
		}
	}
}

func healthy(w http.ResponseWriter, _ *http.Request) {
	send(w, http.StatusOK, jsonType, []byte(`{"status":"ok"}`+"\n"))
}

func (s *Service) ready(w http.ResponseWriter, r *http.Request) {
	if s.draining.Load() {
		refuse(w, r, shuttingDown())
		return
	}
	healthy(w, r)
}

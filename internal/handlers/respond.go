package handlers

import (
	"net/http"
	"strconv"

	"spps/internal/render"
)

const (
	jsonType    = "application/json"
	problemType = "application/problem+json"
)

// retryAfter is the shortest pause that the header can ask for, in seconds: most solves take milliseconds.
const retryAfter = "1"

// noSniff is shared by all answers; net/http only reads it.
var noSniff = []string{"nosniff"}

func send(w http.ResponseWriter, status int, contentType string, body []byte) {
	header := w.Header()
	setContentType(header, contentType)
	header.Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(status)
	_, _ = w.Write(body) // a failure means that the client has left, and there is no one to tell
}

func setContentType(header http.Header, contentType string) {
	header["Content-Type"] = []string{contentType}
	// Refusals quote the request, and a browser must not take that for markup.
	header["X-Content-Type-Options"] = noSniff
}

// deliver sends an answer. No worker is held by now, so the budget is what bounds the memory that
// slow readers can tie up.
func (s *Service) deliver(w http.ResponseWriter, r *http.Request, contentType string, answer []byte) {
	claim := s.answers.Claim()
	defer claim.Release()
	if !claim.Resize(int64(cap(answer))) {
		refuse(w, r, s.refusalFor(r.Context(), errAnswersFull))
		return
	}
	send(pacedWriter{s.newPace(w), w}, http.StatusOK, contentType, answer)
}

func refuse(w http.ResponseWriter, r *http.Request, refusal *render.Problem) {
	exchangeOf(r.Context()).outcome = refusal.Code
	if refusal.Status == http.StatusTooManyRequests || refusal.Status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", retryAfter)
	}
	if refusal.Code == codeUnsupportedCoding {
		w.Header().Set("Accept-Encoding", "gzip")
	}
	send(w, refusal.Status, problemType, refusal.JSON())
}

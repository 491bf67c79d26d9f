package handlers

import (
	"net/http"

	"spps/internal/render"
)

// stream sends an answer in parts, each at once.
type stream struct {
	service *Service
	w       http.ResponseWriter
	// out is set by the first part. From then on the status cannot change.
	out *pacedWriter
}

func (s *stream) send(lines []byte) error {
	if s.out == nil {
		s.out = &pacedWriter{s.service.newPace(s.w), s.w}
		s.out.end = s.out.end.Add(s.service.config.BatchTimeout)
		header := s.w.Header()
		setContentType(header, render.AsNDJSON.ContentType())
		// This tells nginx not to buffer, whatever its configuration.
		header.Set("X-Accel-Buffering", "no")
	}
	if _, err := s.out.Write(lines); err != nil {
		return err
	}
	return s.out.connection.Flush()
}

package handlers

import (
	"io"
	"net/http"
	"slices"
	"time"
)

// writeStep is the part of an answer that must leave within one stall timeout: 6 kB/s by default.
const writeStep = 64 << 10

// pace sets the deadlines of one transfer, which may neither stall nor trickle on for ever.
type pace struct {
	connection *http.ResponseController
	stall      time.Duration
	end        time.Time
}

func (s *Service) newPace(w http.ResponseWriter) pace {
	return pace{http.NewResponseController(w), s.config.StallTimeout, time.Now().Add(s.config.TransferTimeout)}
}

func (p pace) deadline() time.Time {
	if next := time.Now().Add(p.stall); next.Before(p.end) {
		return next
	}
	return p.end
}

// pacedBody must not be read past its end. From there on net/http watches the connection for the
// client's leaving, and would take a deadline for that.
type pacedBody struct {
	pace
	body io.Reader
}

func (b pacedBody) Read(buffer []byte) (int, error) {
	if b.body != http.NoBody {
		_ = b.connection.SetReadDeadline(b.deadline()) // a broken connection fails the read as well
	}
	return b.body.Read(buffer)
}

// pacedWriter gives up on a client that does not take its answer.
type pacedWriter struct {
	pace
	http.ResponseWriter
}

func (w pacedWriter) Write(answer []byte) (written int, err error) {
	for step := range slices.Chunk(answer, writeStep) {
		_ = w.connection.SetWriteDeadline(w.deadline()) // a broken connection fails the write as well
		n, err := w.ResponseWriter.Write(step)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}

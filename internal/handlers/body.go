package handlers

import (
	"context"
	"errors"
	"io"
	"os"

	"spps/internal/jobs"
	"spps/internal/spec"
)

// firstBuffer holds a typical request whole.
const firstBuffer = 1 << 10

var (
	errTooLarge    = errors.New("the body is past its limit")
	errSlowBody    = errors.New("the body came too slowly")
	errBodiesFull  = errors.New("the budget for bodies is used up")
	errAnswersFull = errors.New("the budget for answers is used up")
)

// unreadable is the error of a body that broke off.
type unreadable struct{ error }

// read returns a whole body, whose buffer it charges to claim on top of the bytes held. The buffer grows
// with the bytes that have come, not with those announced, so a client that stalls holds little.
func (s *Service) read(source io.Reader, claim *jobs.Claim, held int64) ([]byte, error) {
	var body []byte
	for {
		if len(body) == cap(body) {
			size := max(2*int64(len(body)), firstBuffer)
			if size >= s.config.MaxBody {
				size = s.config.MaxBody + 1 // the last byte shows that the limit is passed
			}
			if !claim.Resize(held + size) {
				return nil, errBodiesFull
			}
			body = append(make([]byte, 0, size), body...)
		}
		n, err := source.Read(body[len(body):cap(body)])
		body = body[:len(body)+n]
		switch {
		case int64(len(body)) > s.config.MaxBody:
			return nil, errTooLarge
		case errors.Is(err, io.EOF):
			return body, nil
		case errors.Is(err, os.ErrDeadlineExceeded):
			return nil, errSlowBody
		case err != nil:
			return nil, &unreadable{err}
		}
	}
}

// decode unpacks a body, which is JSON or a form, and decodes its request.
func (s *Service) decode(ctx context.Context, body *[]byte, claim *jobs.Claim, call Call) (*spec.Request, error) {
	if err := s.unpack(ctx, body, claim, 0); err != nil {
		return nil, err
	}
	boundary := boundaryOf(*body)
	if boundary == "" {
		return spec.DecodeWithFiles(ctx, *body, call.Files, call.Kind, s.config.Limits)
	}
	parts, err := s.readForm(ctx, *body, boundary, claim)
	if err != nil {
		return nil, err
	}
	*body = nil
	request, err := parts.request()
	if err != nil {
		return nil, err
	}
	return spec.DecodeWithFiles(ctx, request, parts.file, call.Kind, s.config.Limits)
}

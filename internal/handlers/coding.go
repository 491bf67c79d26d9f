package handlers

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"strings"

	"spps/internal/jobs"
	"spps/internal/render"
	"spps/internal/spec"
)

// gzipMagic starts every gzip stream (RFC 1952), and no JSON in any encoding. The bytes of a body
// therefore say whether it is packed, and a header that is absent or wrong does no harm.
const gzipMagic = "\x1f\x8b"

// maxGzipLayers is chosen to allow a packed file that a client and a proxy each pack again. There
// must be a cap, since a gzip stream can unpack to itself.
const maxGzipLayers = 3

var errTooLargeUnpacked = errors.New("the unpacked body is past its limit")

// damagedGzip is the error of a body that came whole, but cannot be unpacked.
type damagedGzip struct{ error }

// unpack replaces a body in gzip by its content, so that the packed bytes can be freed. Each layer
// keeps to the body's limit, and is charged to claim as it grows, on top of the bytes held.
func (s *Service) unpack(ctx context.Context, body *[]byte, claim *jobs.Claim, held int64) error {
	for layers := 0; bytes.HasPrefix(*body, []byte(gzipMagic)); layers++ {
		if layers == maxGzipLayers {
			return &damagedGzip{errors.New("it is packed too many times over")}
		}
		// The context is heeded on the packed side, since empty blocks take time and give no bytes.
		content, err := gzip.NewReader(interruptible{ctx, bytes.NewReader(*body)})
		if err != nil {
			return cmp.Or(ctx.Err(), error(&damagedGzip{err}))
		}
		*body, err = s.read(content, claim, held+int64(cap(*body)))
		if _, broken := errors.AsType[*unreadable](err); broken {
			return cmp.Or(ctx.Err(), error(&damagedGzip{err}))
		}
		if errors.Is(err, errTooLarge) {
			return errTooLargeUnpacked
		}
		if err != nil {
			return err
		}
		claim.Resize(held + int64(cap(*body))) // if this fails, the larger claim stands
	}
	return nil
}

// interruptible is a reader that fails once its context has ended.
type interruptible struct {
	ctx    context.Context
	source io.Reader
}

func (r interruptible) Read(buffer []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.source.Read(buffer)
}

// blameCoding turns the refusal of a body that is not JSON into a 415, if its Content-Encoding names
// a coding that the service cannot undo. Any other refusal stays as it is.
func blameCoding(refusal *render.Problem, header []string) *render.Problem {
	if refusal.Code != string(spec.InvalidJSON) {
		return refusal
	}
	for _, coding := range listEntries(header) {
		switch strings.ToLower(coding) {
		case "gzip", "x-gzip", "identity":
		default:
			return problem(http.StatusUnsupportedMediaType, codeUnsupportedCoding,
				"the Content-Encoding %.20q is not supported; send plain JSON or gzip, or drop the header if it is wrong, to see why the body is not JSON", coding)
		}
	}
	return refusal
}

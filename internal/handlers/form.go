package handlers

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"path"
	"slices"
	"strings"

	"spps/internal/jobs"
	"spps/internal/spec"
)

// requestPart is the name of the part of a form that holds the JSON.
const requestPart = "request"

// maxParts is far more than the files of a request, and keeps the search for one short.
const maxParts = 1000

// damagedForm is the error of a body that starts as a form, but is none.
type damagedForm struct{ error }

// part is one field of a form.
type part struct {
	name, fileName string
	content        []byte
}

// form holds the parts of a multipart/form-data body, in memory.
type form []part

// boundaryOf returns the boundary with which a form starts (RFC 2046), or "" for any other body. No JSON
// starts so, and so a Content-Type that is absent or wrong does no harm.
func boundaryOf(body []byte) string {
	const headBytes = 1 << 10 // a boundary has at most 70 characters, and a header follows
	head := strings.TrimLeft(string(body[:min(len(body), headBytes)]), "\r\n")
	line, rest, _ := strings.Cut(head, "\n")
	boundary, ok := strings.CutPrefix(strings.TrimSpace(line), "--")
	if !ok || !strings.Contains(strings.ToLower(rest), "content-") {
		return ""
	}
	return boundary
}

// readForm copies the parts out of a body and unpacks those in gzip. Together they keep to the body's limit.
func (s *Service) readForm(ctx context.Context, body []byte, boundary string, claim *jobs.Claim) (parts form, err error) {
	reader := multipart.NewReader(interruptible{ctx, bytes.NewReader(body)}, boundary)
	var held, size int64
	for {
		next, err := reader.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // A wrapped EOF is a form that breaks off.
			claim.Resize(held) // if this fails, the larger claim stands
			return parts, nil
		case err != nil:
			return nil, cmp.Or(ctx.Err(), error(&damagedForm{err}))
		case len(parts) == maxParts:
			return nil, &damagedForm{fmt.Errorf("it has more than %d parts", maxParts)}
		}
		content, err := s.read(next, claim, int64(cap(body))+held)
		if _, broken := errors.AsType[*unreadable](err); broken {
			return nil, cmp.Or(ctx.Err(), error(&damagedForm{err}))
		}
		if err == nil {
			err = s.unpack(ctx, &content, claim, int64(cap(body))+held)
		}
		if err != nil {
			return nil, err
		}
		if held, size = held+int64(cap(content)), size+int64(len(content)); size > s.config.MaxBody {
			return nil, errTooLargeUnpacked
		}
		parts = append(parts, part{next.FormName(), next.FileName(), content})
	}
}

func (f form) request() ([]byte, error) {
	found := f.where(func(p part) bool { return p.name == requestPart })
	if len(found) != 1 {
		return nil, &spec.Error{Code: spec.InvalidRequest, Detail: fmt.Sprintf(
			"the form has %d parts named %q; put the JSON in one, as in curl -F request=@request.json -F table=@cast.csv", len(found), requestPart)}
	}
	return found[0].content, nil
}

// file implements spec.Files. A client sends no folders, so a path also matches by its last element.
func (f form) file(name string) ([]byte, error) {
	base := path.Base(strings.ReplaceAll(name, `\`, "/"))
	files := f.where(func(p part) bool { return p.name != requestPart })
	for _, matches := range [...]func(part) bool{
		func(p part) bool { return p.name == name },
		func(p part) bool { return p.fileName == base },
	} {
		switch found := files.where(matches); len(found) {
		case 0:
		case 1:
			return found[0].content, nil
		default:
			return nil, fmt.Errorf("%d parts of the form are called %.80q; give each a name of its own, and use that", len(found), name)
		}
	}
	return nil, fmt.Errorf("the form has no part or file called %.80q%s; add it, as with curl -F table=@FILE", name, files.names())
}

func (f form) where(matches func(part) bool) form {
	return slices.DeleteFunc(slices.Clone(f), func(p part) bool { return !matches(p) })
}

// names lists the first few parts for a message.
func (f form) names() string {
	const most = 10
	var names []string
	for _, p := range f[:min(len(f), most)] {
		names = append(names, fmt.Sprintf("%.80q", cmp.Or(p.fileName, p.name)))
	}
	if names == nil {
		return ""
	}
	return " (it has " + strings.Join(names, ", ") + ")"
}

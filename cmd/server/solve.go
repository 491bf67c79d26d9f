package main

import (
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"

	"go.uber.org/zap"

	"spps/internal/handlers"
	"spps/internal/render"
	"spps/internal/spec"
)

// solving returns the command that answers the request in the file at path, as the route of its kind would.
// The answer goes to standard output, a refusal to standard error.
func solving(path string) command {
	return func(ctx context.Context, p process, s settings, service *handlers.Service, _ *zap.Logger) int {
		if s.format == render.AsPNG && isTerminal(p.stdout) {
			return p.fail(exitUsage, "a PNG would garble the terminal; add > figure.png")
		}
		source, folder := p.stdin, "."
		if path != "-" {
			file, err := os.Open(path)
			if err != nil {
				return p.fail(exitUsage, "%v", err)
			}
			defer func() { _ = file.Close() }()
			source, folder = file, filepath.Dir(path)
		}
		files := &folderFiles{folder: folder, room: s.service.MaxBody}
		return p.answer(ctx, service, handlers.Call{Kind: spec.AnyKind, Format: s.format, Plot: s.plot, Files: files.read}, source)
	}
}

func (p process) answer(ctx context.Context, service *handlers.Service, call handlers.Call, source io.Reader) int {
	var streamErr error
	call.Stream = func(lines []byte) error {
		_, streamErr = p.stdout.Write(lines)
		return streamErr
	}
	// Lines that stream to the terminal show the progress themselves.
	shown := isTerminal(p.stderr) && (call.Format != render.AsNDJSON || !isTerminal(p.stdout))
	bar := &progress{terminal: p.stderr}
	if shown {
		// The wait for someone who types the request is no work.
		call.Progress, source = bar.report, &readThen{source, bar.start}
	}
	reply, refusal := service.Answer(ctx, call, source)
	bar.stop()
	switch {
	case streamErr != nil:
		return p.fail(exitFailed, "%v", streamErr)
	case refusal != nil:
		return p.refuse(refusal)
	}
	if status := p.print(reply.Body); status != exitOK || reply.Failed == 0 {
		return status
	}
	return p.fail(exitRefused, "%d of the items failed; every format but a picture says why", reply.Failed)
}

func (p process) refuse(refusal *render.Problem) int {
	_, _ = p.stderr.Write(refusal.JSON())
	switch {
	case refusal.Code == handlers.CodeUnreadable:
		return exitUsage
	case refusal.Status == http.StatusInternalServerError:
		return exitFailed
	}
	return exitRefused
}

// readThen calls a function when its source has been read to the end.
type readThen struct {
	source io.Reader
	then   func()
}

func (r *readThen) Read(buffer []byte) (int, error) {
	n, err := r.source.Read(buffer)
	if errors.Is(err, io.EOF) {
		r.then()
	}
	return n, err
}

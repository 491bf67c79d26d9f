package main

import (
	"context"
	"net/http"
	"os"

	"spps/internal/handlers"
	"spps/internal/spec"
)

// solve answers the request in the file at path as POST /eigenvalues would, or POST /characteristic
// if it has a series or a grid. The answer goes to standard output, a refusal to standard error.
func solve(ctx context.Context, p process, s settings, path string) int {
	service, err := handlers.New(s.service, newLogger(p.stderr, s.logLevel))
	if err != nil {
		return p.fail(exitUsage, "%v", err)
	}
	source := p.stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return p.fail(exitUsage, "%v", err)
		}
		defer func() { _ = file.Close() }()
		source = file
	}
	answer, refusal := service.Answer(ctx, spec.AnyKind, source)
	if refusal == nil {
		return p.print(answer)
	}
	_, _ = p.stderr.Write(refusal.JSON())
	switch {
	case refusal.Code == handlers.CodeUnreadable:
		return exitUsage
	case refusal.Status == http.StatusInternalServerError:
		return exitFailed
	}
	return exitRefused
}

// Command spps computes the eigenvalues of linear differential equations, as an HTTP service or from a file.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"go.uber.org/zap"

	"spps/internal/handlers"
	"spps/internal/jobs"
	"spps/internal/solver"
)

// The exit statuses.
const (
	exitOK = iota
	// exitRefused: the problem is at fault, or beyond the solver; or the server is not healthy.
	exitRefused
	// exitUsage: a bad argument or setting, or a file that cannot be read.
	exitUsage
	// exitFailed: anything else, such as a port in use or a bug.
	exitFailed
)

// version is set by the linker; see the Makefile.
var version string

// process is what the program takes from the operating system, so that tests can supply their own.
type process struct {
	args           []string
	getenv         func(string) string
	stdin          io.Reader
	stdout, stderr io.Writer
}

func main() {
	ballast := jobs.NewBallast()
	status := run(context.Background(), process{os.Args[1:], os.Getenv, os.Stdin, os.Stdout, os.Stderr})
	runtime.KeepAlive(ballast)
	os.Exit(status)
}

func run(ctx context.Context, p process) int {
	settings, words, err := parseSettings(p.args, p.getenv)
	switch {
	case errors.Is(err, flag.ErrHelp), len(words) == 1 && words[0] == "help":
		return p.print([]byte(usage()))
	case err != nil:
		return p.fail(exitUsage, "%v; see spps --help", err)
	case settings.version:
		return p.print(fmt.Appendf(nil, "spps %s (%s, kernel %s)\n", buildVersion(), runtime.Version(), solver.Kernel()))
	case len(words) == 0, len(words) == 1 && words[0] == "serve":
		return p.withService(ctx, settings, serve)
	case len(words) == 1 && words[0] == "pipe":
		return p.withService(ctx, settings, servePipe)
	case len(words) == 1 && words[0] == "health":
		return health(ctx, p, settings.addr)
	case words[0] != "solve":
		return p.fail(exitUsage, "unknown command %q; see spps --help", words)
	case len(words) != 2:
		return p.fail(exitUsage, "solve takes one FILE, or - for standard input")
	}
	return p.withService(ctx, settings, solving(words[1]))
}

// command is a use of the service. It returns the exit status.
type command func(ctx context.Context, p process, s settings, service *handlers.Service, log *zap.Logger) int

// withService starts the log and the service, and runs a command with them.
func (p process) withService(ctx context.Context, s settings, use command) int {
	log, stopLog := newLogger(p.stderr, s.logLevel)
	defer stopLog()
	service, err := handlers.New(s.service, log)
	if err != nil {
		return p.fail(exitUsage, "%v", err)
	}
	return use(ctx, p, s, service, log)
}

// print writes the program's output and returns its exit status.
func (p process) print(output []byte) int {
	if _, err := p.stdout.Write(output); err != nil {
		return p.fail(exitFailed, "%v", err)
	}
	return exitOK
}

// fail reports on standard error and returns status.
func (p process) fail(status int, format string, args ...any) int {
	_, _ = fmt.Fprintf(p.stderr, "spps: "+format+"\n", args...)
	return status
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"go.uber.org/zap/zapcore"

	"spps/internal/handlers"
	"spps/internal/render"
)

const (
	defaultAddr    = "127.0.0.1:8080"
	defaultTimeout = 30 * time.Second
	// defaultQueue absorbs a burst from a notebook's thread pool, and empties in well under a
	// second when solves take milliseconds.
	defaultQueue = 256
	// defaultQueueWait plus defaultTimeout stays under the 60 s that gateways commonly allow.
	defaultQueueWait = 10 * time.Second
)

// settings holds what flags and their SPPS_ variables say.
type settings struct {
	addr          string
	service       handlers.Config
	shutdownPause time.Duration
	logLevel      zapcore.Level
	version       bool
	// format is that of the answer of solve, and plot names the column that its picture shows.
	format render.Format
	plot   string
}

// flags returns the flags that have a variable too, bound to s.
func (s *settings) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("spps", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	pool := &s.service.Pool
	flags.StringVar(&s.addr, "addr", defaultAddr, "address to listen on")
	flags.IntVar(&pool.Workers, "workers", cores(), "problems solved at once, by default one for each core that the CPU limit allows")
	flags.IntVar(&pool.Queue, "queue", defaultQueue, "requests that may wait for a worker")
	flags.DurationVar(&pool.Wait, "queue-wait", defaultQueueWait, "longest wait for a worker")
	flags.DurationVar(&pool.Timeout, "timeout", defaultTimeout, "time limit of one solve")
	flags.DurationVar(&s.service.BatchTimeout, "batch-timeout", 0, "time limit of a whole batch; 0 means that of one solve")
	byteFlags(flags, &s.service)
	flags.DurationVar(&s.service.StallTimeout, "stall-timeout", handlers.DefaultStallTimeout, "longest wait for headers, and pause in a body or an answer")
	flags.DurationVar(&s.service.TransferTimeout, "transfer-timeout", handlers.DefaultTransferTimeout, "longest transfer of a body or an answer")
	limitFlags(flags, &s.service.Limits)
	flags.StringVar(&s.service.PathPrefix, "path-prefix", "", "path such as /spps under which the routes are served too")
	flags.StringVar(&s.service.CORSOrigins, "cors-origins", "", "origins whose pages may call the service, with commas between, or *")
	flags.DurationVar(&s.shutdownPause, "shutdown-pause", 0, "how long to keep serving after /readyz starts to fail")
	flags.TextVar(&s.logLevel, "log-level", zapcore.InfoLevel, "debug, info, warn or error")
	return flags
}

func variableOf(f *flag.Flag) string {
	return "SPPS_" + strings.ToUpper(strings.ReplaceAll(f.Name, "-", "_"))
}

// parseSettings reads the flags, wherever they stand among the other words, and then the variables
// of those not given.
func parseSettings(args []string, getenv func(string) string) (s settings, words []string, err error) {
	flags := s.flags()
	unset := map[string]*flag.Flag{}
	flags.VisitAll(func(f *flag.Flag) { unset[f.Name] = f })
	flags.BoolVar(&s.version, "version", false, "")
	flags.StringVar(&s.plot, "plot", "", "")
	flags.Func("format", "", func(name string) error {
		var known bool
		if s.format, known = render.FormatNamed(name); !known {
			return errors.New("give " + render.FormatNames)
		}
		return nil
	})

	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return s, nil, err
		}
		if args = flags.Args(); len(args) > 0 {
			words, args = append(words, args[0]), args[1:]
		}
	}
	flags.Visit(func(f *flag.Flag) { delete(unset, f.Name) })
	for _, name := range slices.Sorted(maps.Keys(unset)) {
		err = errors.Join(err, setFromVariable(unset[name], getenv))
	}
	if s.shutdownPause < 0 {
		err = errors.Join(err, errors.New("the shutdown pause must not be negative"))
	}
	if s.service.StallTimeout <= 0 || s.service.TransferTimeout <= 0 {
		err = errors.Join(err, errors.New("the stall and transfer timeouts must be positive"))
	}
	return s, words, err
}

// setFromVariable leaves the default if the flag's variable is empty.
func setFromVariable(f *flag.Flag, getenv func(string) string) error {
	text := strings.TrimSpace(getenv(variableOf(f)))
	if text == "" {
		return nil
	}
	if err := f.Value.Set(text); err != nil {
		return fmt.Errorf("%s is %q (%w); give a value such as %s", variableOf(f), text, err, f.DefValue)
	}
	return nil
}

func usage() string {
	text := []byte(`spps computes the eigenvalues of linear differential equations, such as -(p u')' + q u = λ r u.

Usage:
  spps [serve] [flags]      serve POST /eigenvalues and the playground over HTTP
  spps solve [flags] FILE   answer the request in FILE (- for standard input): a problem,
                            one with "series" or "grid", or a batch, plain or in gzip;
                            --format json (the default), ndjson, csv, svg or png;
                            --plot NAME draws that column; a table's "file" is sought in FILE's folder
  spps pipe [flags]         serve one HTTP connection on standard input and output, until it ends
  spps health [flags]       exit with 0 if the server at -addr answers /healthz, and else with 1
  spps --version
  spps --help

Example:
  echo '{"interval": [0, "pi"], "q": "2*cos(2*x)", "count": 5}' | spps solve -

Exit status: 0 success, 1 the problem or an item of the batch was refused, 2 bad usage, 3 another failure.

Flags, each of which overrides its variable:
`)
	new(settings).flags().VisitAll(func(f *flag.Flag) {
		text = fmt.Appendf(text, "  -%-20s%-25s%s (%s)\n", f.Name, variableOf(f), f.Usage, cmp.Or(f.DefValue, "none"))
	})
	return string(text)
}

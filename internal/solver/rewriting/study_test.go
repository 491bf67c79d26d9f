package rewriting_test

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"spps/internal/solver"
	"spps/internal/spec"
)

var (
	trials = flag.Int("trials", 100, "how many trials to run")
	seed   = flag.Uint64("seed", 1, "the seed of the trials")
	only   = flag.Int("only", -1, "replay the trial of this number alone")
	limit  = flag.Duration("limit", 0, "stop a solve after this time, if it is not 0")
	report = flag.String("report", "", "write the tallies and every failure to this `file`")
)

const (
	// A solve is reported as slow past slowSolve. That depends on the machine, so it does not fail the test.
	// For the same reason a solve has no time limit unless one is asked for.
	slowSolve = time.Second
	// maxUnanswered is the share of trials that may be refused, stopped, incomplete or useless. The aim is 1%;
	// three times that leaves room for chance in 200 trials.
	maxUnanswered = 0.03
)

// outcome is a line of the report.
type outcome struct {
	Trial      int             `json:"trial"`
	Class      class           `json:"class"`
	Slow       bool            `json:"slow,omitempty"`
	Seconds    float64         `json:"seconds"`
	Base       string          `json:"base"`
	Rewritings []string        `json:"rewritings"`
	Detail     string          `json:"detail,omitempty"`
	Want       string          `json:"want"`
	Continuum  string          `json:"continuum,omitempty"`
	Request    json.RawMessage `json:"request"`
}

func (o outcome) String() string { return string(marshal(o)) }

// marshal leaves the < of a formula as it is.
func marshal(value any) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return bytes.TrimSpace(text.Bytes())
}

func solve(ctx context.Context, body []byte) (*solver.Result, error) {
	request, err := spec.DecodeWithFiles(ctx, body, nil, spec.Eigenvalues, spec.DefaultLimits)
	if err != nil {
		return nil, err
	}
	return solver.Solve(ctx, request.Problem, request.Query)
}

func run(t *testing.T, bases []base, seed uint64, number int) outcome {
	t.Helper()
	drawn := newTrial(bases, seed, number)
	if drawn == nil {
		t.Fatalf("trial %d: no rewriting applied", number)
	}
	o := outcome{
		Trial: number, Base: drawn.base, Rewritings: drawn.rewritings,
		Want: fmt.Sprint(drawn.want), Request: marshal(drawn.request),
	}
	if drawn.edge != nil {
		o.Continuum = fmt.Sprint(*drawn.edge)
	}
	ctx := t.Context()
	if *limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, *limit)
		defer cancel()
	}
	start := time.Now()
	got, err := solve(ctx, o.Request)
	took := time.Since(start)
	o.Seconds, o.Slow = took.Round(time.Millisecond).Seconds(), took > slowSolve
	switch {
	case err == nil:
		o.Class, o.Detail = drawn.judge(got)
	case ctx.Err() != nil:
		o.Class = timedOut
	default:
		o.Class, o.Detail = refused, err.Error()
	}
	return o
}

// tally counts the outcomes of each class. Slow ones are counted a second time, whatever their class.
type tally struct {
	byClass map[class]int
	slow    int
}

// tabulate gives a line to each of the names that group returns for some outcome.
func tabulate(title string, outcomes []outcome, group func(outcome) []string) string {
	tallies := map[string]*tally{}
	for _, o := range outcomes {
		for _, name := range slices.Compact(slices.Sorted(slices.Values(group(o)))) {
			if tallies[name] == nil {
				tallies[name] = &tally{byClass: map[class]int{}}
			}
			tallies[name].byClass[o.Class]++
			if o.Slow {
				tallies[name].slow++
			}
		}
	}
	var table strings.Builder
	fmt.Fprintf(&table, "%-24s", title)
	for _, c := range classes {
		fmt.Fprintf(&table, "%11s", c)
	}
	fmt.Fprintf(&table, "%11s\n", "slow")
	for _, name := range slices.Sorted(maps.Keys(tallies)) {
		fmt.Fprintf(&table, "%-24s", name)
		for _, c := range classes {
			fmt.Fprintf(&table, "%11d", tallies[name].byClass[c])
		}
		fmt.Fprintf(&table, "%11d\n", tallies[name].slow)
	}
	return table.String()
}

func totals(outcomes []outcome) string {
	return tabulate("", outcomes, func(outcome) []string { return []string{"all"} })
}

func writeReport(path string, outcomes []outcome) error {
	lines := []string{
		totals(outcomes),
		tabulate("by rewriting", outcomes, func(o outcome) []string { return o.Rewritings }),
		tabulate("by base problem", outcomes, func(o outcome) []string { return []string{o.Base} }),
	}
	for _, o := range outcomes {
		if o.Class != right || o.Slow {
			lines = append(lines, o.String())
		}
	}
	return os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600)
}

func TestRewritingKeepsTheSpectrum(t *testing.T) { study(t, bases, *trials) }

func TestRewritingALimitCircle(t *testing.T) { study(t, circleBases, *trials/4) }

// study runs some trials on a list of base problems.
func study(t *testing.T, bases []base, trials int) {
	t.Helper()
	if *only >= 0 {
		o := run(t, bases, *seed, *only)
		if t.Log(o); o.Class != right {
			t.Fail()
		}
		return
	}
	var outcomes []outcome
	var unanswered []string
	for number := range trials {
		o := run(t, bases, *seed, number)
		outcomes = append(outcomes, o)
		switch o.Class {
		case wrong:
			t.Error(o)
		case useless, incomplete, refused, timedOut:
			t.Log(o)
			unanswered = append(unanswered, fmt.Sprintf("trial %d is %s: %s", number, o.Class, o.Detail))
		}
	}
	t.Log("\n" + totals(outcomes))
	if float64(len(unanswered)) > maxUnanswered*float64(trials) {
		t.Errorf("%d of %d trials have no useful answer:\n%s", len(unanswered), trials, strings.Join(unanswered, "\n"))
	}
	if *report != "" {
		if err := writeReport(*report, outcomes); err != nil {
			t.Error(err)
		}
	}
}

// These trials are beyond the quick part, and each takes a path that no other test does.
func TestHardTrialsAreNotWrong(t *testing.T) {
	for number, difficulty := range map[int]string{
		612:  "the digits run out before any feature is seen",
		715:  "the potential levels off within one stretch",
		1038: "the potential creeps, by steps below its noise",
		1107: "the error of the weight grows towards the end",
		1581: "the survey ends where WKB is still rough",
		1757: "noise hides a distant well",
		1957: "powers of constants cancel",
		3017: "the digits run out as the potential levels off",
		3313: "the potential fades slowly into its noise",
		3404: "rounded constants leave a shallow, endless well",
		3979: "the digits run out just short of a small limit",
	} {
		if o := run(t, bases, 1, number); o.Class == wrong {
			t.Error(difficulty, o)
		}
	}
}

// Each of these trials stands for a kind of problem that is easily refused.
func TestHardTrialsAreRight(t *testing.T) {
	for _, c := range []struct {
		seed       uint64
		number     int
		difficulty string
	}{
		{1, 22, "expm1 cancels against an exponential"},
		{1, 52, "a steep weight in SI units has constants beyond the range of doubles"},
		{1, 107, "q/p cancels against the square of a sum"},
		{1, 131, "the equation is nowhere close to a power law"},
		{1, 358, "the potential settles as a power of log x"},
		{2, 23, "1 - cos² has its double zero at a shifted π"},
		{2, 30, "a divisor has an exponent beyond the digits of its constants"},
		{2, 498, "r has no digits where r/p has"},
		{2, 614, "hypot cancels against its operand"},
		{2, 694, "a confining potential grows as a logarithm"},
		{2, 749, "tanh cancels against an exponential"},
		{2, 950, "q is integrable at a wall, and 1/p is not"},
		{2, 959, "r overflows within a level of the cut"},
		{2, 1390, "a complex eigenfunction has not died out where the survey ends"},
		{2, 1421, "the potential settles just before q/p overflows"},
		{3, 307, "a disc passes close to a continuum that runs aslant"},
		{3, 370, "p times q/p overflows in a deep survey"},
		{3, 475, "the phase grows as log log x, and no states accumulate"},
		{3, 618, "p times r/p overflows beyond a core in normal form"},
		{3, 699, "1 + cos has its double zero at a scaled π"},
		{3, 1106, "r/p overflows within three levels of the start"},
		{4, 2433, "rounded constants leave a false well in a core in normal form"},
		{4, 4203, "a coefficient cancels in two steps, and what is left would confine"},
	} {
		if o := run(t, bases, c.seed, c.number); o.Class != right {
			t.Error(c.difficulty, o)
		}
	}
}

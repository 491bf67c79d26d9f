package acceptance_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
)

var report = flag.Bool("report", false, "print the tables of the accuracy study and of the paper")

// printTable prints lines of cells as a table in Markdown, or logs it. The first line is the heading.
func printTable(t *testing.T, lines []string) {
	t.Helper()
	rule := "---" + strings.Repeat(" | ---", strings.Count(lines[0], "|"))
	text := "\n| " + strings.Join(slices.Insert(lines, 1, rule), " |\n| ") + " |\n"
	if *report {
		fmt.Print(text)
	} else {
		t.Log(text)
	}
}

// aimedUlps is the true error that a well-conditioned eigenvalue should stay within.
const aimedUlps = 4

const summaryHeading = "eigenvalues | median ulps | 90% | 99% | worst | within 4 ulps | true error > `error` | worst true/`error` | median `error`/true"

// summary returns the cells under summaryHeading.
func summary(findings []finding) string {
	if len(findings) == 0 {
		return "0" + strings.Repeat(" | ", strings.Count(summaryHeading, "|"))
	}
	within, underestimates, closest := 0, 0, 0.0
	for _, f := range findings {
		if f.ulps() <= aimedUlps {
			within++
		}
		if closest = max(closest, f.off/(f.Error+f.uncertainty)); f.underestimated() {
			underestimates++
		}
	}
	ulps, excess := measures(findings, finding.ulps), measures(findings, finding.excess)
	return fmt.Sprintf("%d | %.2f | %.2f | %.3g | %.3g | %.2f%% | %d | %.2f | %.1f", len(findings),
		quantile(0.5, ulps), quantile(0.9, ulps), quantile(0.99, ulps), slices.Max(ulps),
		100*float64(within)/float64(len(findings)), underestimates, closest, quantile(0.5, excess))
}

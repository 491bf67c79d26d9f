package acceptance_test

import (
	"fmt"
	"math/cmplx"
	"testing"

	"spps/internal/reference"
	"spps/internal/solver"
)

// paperTable is a table of Blancarte, Campos and Khmelnytskaya, "Spectral parameter power series
// method for discontinuous coefficients".
type paperTable struct {
	problem reference.Problem
	// rows is the number of indices that the table spans, after the skipped ones that it overlooks.
	skipped, rows int
	// worst is the largest absolute error printed there, and at is the |λ| beside it.
	worst, at float64
}

var paperTables = []paperTable{
	{reference.Table1(), 0, 101, 3.3070e-10, 24183.5},
	{reference.Table2(), 0, 101, 1.7486e-4, 1249.24},
	{reference.Table3(), 0, 27, 3.1432e-3, 220.605},
	{reference.Table4(), 2, 51, 4.2623e-4, 6167.75},
	{reference.Table5(), 0, 15, 2.4735e-3, 8309.99},
}

// exact returns the truth beside a row. It proves the index where the problem is self-adjoint; the
// published cases hold the indices of the others.
func (table paperTable) exact(order solver.Order, row solver.Eigenvalue) (reference.Number, error) {
	if order == solver.Ascending {
		return table.problem.Eigenvalue(row.Index, real(row.Value))
	}
	return table.problem.Polish(row.Value, 0)
}

// solve returns the rows of the table, by the power series alone if that is asked for, on so many panels at most.
func (table paperTable) solve(t *testing.T, seriesOnly bool, panels int) (*solver.Result, error) {
	t.Helper()
	request := decode(t, encode(t, table.problem.Fields(), indices(table.skipped, table.rows)))
	request.Problem.SeriesOnly, request.Query.Limits.Panels = seriesOnly, panels
	return solver.Solve(t.Context(), request.Problem, request.Query)
}

// judge holds each row to its error and to 1e-14 of itself, and returns the worst absolute and relative errors.
func (table paperTable) judge(t *testing.T, seriesOnly bool) (worst, relative float64) {
	t.Helper()
	result, err := table.solve(t, seriesOnly, 0)
	if err != nil || len(result.Eigenvalues) != table.rows {
		t.Fatalf("no answer of %d rows: %v", table.rows, err)
	}
	s := newSharpStudy(t)
	for k, row := range result.Eigenvalues {
		exact, err := table.exact(result.Order, row)
		if err != nil || row.Index != table.skipped+k {
			t.Fatalf("row %d is %+v: %v", k, row, err)
		}
		// A scale of 0 makes the accuracy relative to |λ| itself.
		s.judgeRow(t, row, exact, table.problem.Uncertainty(exact), standard{accuracy: 1e-14})
	}
	for _, f := range s.findings {
		worst, relative = max(worst, f.off), max(relative, f.off/cmplx.Abs(f.Value))
	}
	if worst >= table.worst {
		t.Errorf("the table is off by %.1e, and the paper by %.1e", worst, table.worst)
	}
	return worst, relative
}

// The paper prints some of the indices; ours are judged at all of them. Left to itself the solver answers constant
// layers by the closed form and high indices by the WKB series, so each table is also solved by the power series alone.
func TestPaperTables(t *testing.T) {
	t.Parallel()
	lines := []string{"table | eigenvalues | paper: absolute error | relative there | series alone: absolute error | relative | as served: absolute error | relative"}
	for k, table := range paperTables {
		t.Run(fmt.Sprint(k+1), func(t *testing.T) {
			line := fmt.Sprintf("%d | %d | %.1e | %.1e", k+1, table.rows, table.worst, table.worst/table.at)
			for _, seriesOnly := range []bool{true, false} {
				worst, relative := table.judge(t, seriesOnly)
				line += fmt.Sprintf(" | %.1e | %.1e", worst, relative)
			}
			lines = append(lines, line)
			// A series panel holds at most one zero, so too few panels must stop a solve that takes no other form.
			if _, err := table.solve(t, true, table.rows/2); err == nil {
				t.Errorf("%d eigenvalues were found on %d panels, which the series cannot do", table.rows, table.rows/2)
			}
		})
	}
	printTable(t, lines)
}

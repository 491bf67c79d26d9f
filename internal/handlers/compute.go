package handlers

import (
	"context"
	"errors"
	"time"

	"spps/internal/equation"
	"spps/internal/fault"
	"spps/internal/quantity"
	"spps/internal/render"
	"spps/internal/sensitivity"
	"spps/internal/solver"
	"spps/internal/spec"
)

// compute answers one decoded request, in no format yet, and says how long the solver took. The
// caller must hold a worker. A refusal of the solver comes back with its pointer into the request.
func (s *Service) compute(ctx context.Context, request *spec.Request) (render.Answer, time.Duration, error) {
	began := time.Now()
	answer, err := s.askSolver(ctx, request)
	took := time.Since(began)
	s.metrics.solveSeconds.Observe(took.Seconds())
	if refusal, ok := errors.AsType[*fault.Refusal](err); ok {
		err = request.Locate(refusal)
	}
	if err != nil {
		return nil, took, err
	}
	return answer, took, nil
}

func (s *Service) askSolver(ctx context.Context, request *spec.Request) (render.Answer, error) {
	names := render.Names{Variable: request.Equation.Variable, Eigenvalue: request.Equation.Eigenvalue}
	if series := request.Series; series != nil {
		coefficients, err := request.Equation.Series(ctx, series.Center, series.Terms, request.Query.Limits)
		return &render.Series{Center: series.Center, Coefficients: coefficients, Warnings: request.Warnings, Names: names}, err
	}
	if grid := request.Grid; grid != nil {
		logAbs, arg, err := request.Equation.Grid(ctx, grid.Re, grid.Im, request.Query.Limits)
		return &render.Grid{Re: grid.Re, Im: grid.Im, LogAbs: logAbs, Arg: arg, Warnings: request.Warnings, Names: names}, err
	}
	query := request.Query
	query.Share = s.pool.Share
	rows, err := request.Equation.Solve(ctx, s.solve, query)
	if err != nil {
		return nil, err
	}
	rows.Warnings = append(rows.Warnings, request.Warnings...)
	spectrum := render.Spectrum{Result: rows.Result, Problem: request.Problem, System: request.Equation.System, Names: names}
	if request.Quantities != nil {
		spectrum.Quantities, err = request.Quantities.Compute(ctx, request.Equation, query, rows, s.sensitivity(ctx, request, query, rows))
	}
	return spectrum, err
}

// sensitivity returns the derivatives of the rows of a request by its parameters.
func (s *Service) sensitivity(ctx context.Context, request *spec.Request, query solver.Query, rows equation.Result) quantity.Sensitivity {
	return func(parameter string) ([]complex128, error) {
		value, defined := request.Parameter(parameter)
		if !defined {
			return nil, fault.Refuse(fault.IllPosed, "columns", "%.40q is no parameter, so there is no derivative by it; define it under parameters", parameter)
		}
		family := sensitivity.Family{Parameter: parameter, Problem: request.Equation, Value: value, Solve: s.solve, At: func(value complex128) (*equation.Problem, error) {
			return request.Vary(ctx, parameter, value)
		}}
		return family.Derivatives(ctx, query, rows)
	}
}

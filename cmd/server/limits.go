package main

import (
	"flag"
	"fmt"
	"math"
	"strconv"

	"spps/internal/spec"
)

// The highest values that the limits may be given.
const (
	// highestDepth keeps recursion far from Go's 1 GB of stack, past which the whole process dies.
	highestDepth = 10_000
	// highestSize leaves the sum of two sizes within the 32 bits that index a formula's nodes.
	highestSize = math.MaxInt32 / 2
	// highestStart leaves a phase of that many π three digits after the point.
	highestStart = min(1_000_000_000_000, math.MaxInt/2)
)

// limitFlags binds a flag to each of limits, and sets them to their defaults.
func limitFlags(flags *flag.FlagSet, limits *spec.Limits) {
	*limits = spec.DefaultLimits
	bind := func(value *int, highest int, name, usage string) { flags.Var(limit{value, highest}, name, usage) }
	bind(&limits.Nesting, highestDepth, "max-json-depth", "nesting of lists and objects")
	bind(&limits.Values, highestSize, "max-json-values", "values in a request")
	bind(&limits.Formula.Depth, highestDepth, "max-formula-depth", "nesting of a formula")
	bind(&limits.Formula.Length, highestSize, "max-formula-length", "numbers, names and operators in a formula, functions written out")
	bind(&limits.Text, highestSize, "max-formula-bytes", "bytes of all formulas, functions written out")
	bind(&limits.Definitions, highestDepth, "max-definitions", "parameters, and functions")
	bind(&limits.Degree, highestDepth, "max-degree", "degree of a polynomial in lambda")
	bind(&limits.Rows, highestSize, "max-rows", "rows of a table")
	bind(&limits.Solver.Breaks, highestSize, "max-breaks", "break points of a coefficient, and interfaces")
	bind(&limits.Solver.Eigenvalues, highestSize, "max-eigenvalues", "count, and eigenvalues in a range or region")
	bind(&limits.Start, highestStart, "max-start", "index of the first eigenvalue")
	bind(&limits.Solver.Samples, highestSize, "max-samples", "eigenfunction samples, and points of a grid")
	bind(&limits.Solver.Panels, highestSize, "max-panels", "panels of a mesh")
}

// limit is a flag that takes a whole number from 1 to highest.
type limit struct {
	value   *int
	highest int
}

func (l limit) String() string {
	if l.value == nil { // package flag asks a zero limit too
		return ""
	}
	return strconv.Itoa(*l.value)
}

func (l limit) Set(text string) error {
	// A float, since YAML and Helm write a million as 1e+06.
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x != math.Trunc(x) || x < 1 || x > float64(l.highest) {
		return fmt.Errorf("give a whole number from 1 to %d", l.highest)
	}
	*l.value = int(x)
	return nil
}

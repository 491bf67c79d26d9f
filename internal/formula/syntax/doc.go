// Package syntax compiles the text of a formula to the graph of package expr. It reads one language
// that accepts what Python, NumPy, MATLAB and Mathematica print, and common Unicode notation.
//
// [Compile] runs a hand-written lexer (lexer.go) under a recursive-descent parser (grammar.go), which
// builds nodes as it reads; only [Read] has it note a tree too, for display. The functions of the language are the entries of
// builtins.go and the named rows of the table of operators. A long sum of steps is merged into one
// look-up (sum.go), which is why this package imports breaks.
//
// The first fault ends the parse with an [Error] that gives its column, in characters, and a remedy.
// Depth and length are capped by [Limits].
package syntax

// Package majorant bounds a program on a complex region where interval arithmetic cannot: where its
// terms cancel, leave the range of float64, or are 0/0.
//
// Each node is expanded as a short sum of terms c·exp(Σ kⱼ aⱼ). The atoms aⱼ are functions with known
// enclosures, such as log t and t², where t is the distance from an anchor; so a term is a product like
// 3 t⁻¹ exp(-t²). Like terms cancel in their coefficients and exponents, before anything is enclosed, and
// sizes are compared as logarithms. A coefficient is a disc, which absorbs the remainders of series and
// the terms that there is no room for.
//
// The same expansion shows where a program is one power of t to rounding.
//
// The result is an upper bound, but for rounding: a coefficient that cancels to within its rounding is
// taken for 0. Where the expansion finds no structure, the bound is loose or infinite.
package majorant

// Package endpoint finds what -(p u')' + q u = λ r u does at a singular end: one that is infinite, or
// at which 1/p, q or r is not integrable.
//
// The equation is written in s = ±log ρ, where ρ is the distance, and a [Surveyor] samples it once along
// the whole way to the end. [Classify] reads from that survey whether the end is of Bessel type, confines
// every solution, has a continuous spectrum, or is oscillatory and must be refused. For each λ, or box
// of them, a [Tail] then says where the interval may be cut off, and gives the principal solution there:
// the one that is smallest towards the end, in the sense of Leighton and Morse.
//
// The samples are of the ratios in package normalform, each with a bound of its error, and the survey ends
// where they overflow or have too few digits. Enclosures show that no narrow well hides between them,
// or that the rest of the way is one power of the distance, whose samples need no evaluation. The
// limits that classify an end are extrapolated, and are not proofs. What a cut leaves out is estimated, and
// enters the error of an eigenvalue. The package builds no panels.
package endpoint

// Package acceptance holds the black-box tests and the benchmarks of the solver. They pose each
// problem as the JSON that a user would send, and judge the answer by the published cases in
// testdata, by package reference, or by a property that every right answer has. A failing test
// prints its request.
//
// The random tests are seeded. A larger study, which logs the distribution of the true errors and of
// their estimates, is
//
//	go test ./internal/solver/acceptance -v -run Random -trials 1000 -seed 2
package acceptance

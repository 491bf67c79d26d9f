// Package acceptance holds the black-box tests and the benchmarks of the solver. They pose each
// problem as the JSON that a user would send, and judge the answer by the published cases in
// testdata, by package reference, or by a property that every right answer has. A failing test
// prints its request.
//
// The random tests are seeded, and make a few trials each unless asked for more:
//
//	go test ./internal/solver/acceptance -run Random -trials 200 -seed 2
//
// The accuracy study and the comparison with the paper print their tables under -report:
//
//	go test -C internal/solver/acceptance -run 'Study|Paper' -trials 100 -report
package acceptance

package main

import (
	"os"
	"testing"

	"go.uber.org/goleak"
)

// asProgram, in the environment, makes the test binary act as spps, for tests that need a process.
const asProgram = "RUN_AS_SPPS"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	goleak.VerifyTestMain(m)
}

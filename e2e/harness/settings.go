package harness

import (
	"regexp"
	"testing"
)

// helpLine matches a variable in the output of --help, and the default that ends its line, if any.
var helpLine = regexp.MustCompile(`(?m)^ +-[a-z-]+ *(SPPS_[A-Z_]+).*?(?:\(([^()\n]*)\))?$`)

// Defaults returns every variable that a binary reads, with its default.
func Defaults(t *testing.T, binary string) map[string]string {
	t.Helper()
	defaults := map[string]string{}
	for _, match := range helpLine.FindAllStringSubmatch(Run(t, "", binary, "--help"), -1) {
		defaults[match[1]] = match[2]
	}
	return defaults
}

// Package release tests make dist and make install as someone outside the checkout meets them.
package release

import (
	"cmp"
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"spps/e2e/harness"
)

const host = runtime.GOOS + "/" + runtime.GOARCH

// Each other platform costs a compilation of the standard library, so they are tested only when
// PLATFORMS names them.
func TestArchives(t *testing.T) {
	const version = "v0.0.0-test"
	platforms := cmp.Or(os.Getenv("PLATFORMS"), host)
	dist := filepath.Join(t.TempDir(), "a folder")
	harness.Run(t, harness.Path(t, "."), "make", "dist", "VERSION="+version, "DISTDIR="+dist, "PLATFORMS="+platforms)
	verified := harness.Run(t, dist, "sha256sum", "--check", "SHA256SUMS")

	for platform := range strings.FieldsSeq(platforms) {
		t.Run(platform, func(t *testing.T) {
			goos, goarch, _ := strings.Cut(platform, "/")
			name := "spps_" + version + "_" + goos + "_" + goarch
			archive, binary, unpack, flag := name+".tar.gz", "spps", "tar", "-xzf"
			if goos == "windows" {
				archive, binary, unpack, flag = name+".zip", "spps.exe", "unzip", "-q"
			}
			if !strings.Contains(verified, archive+": OK") {
				t.Errorf("%s has no checksum among:\n%s", archive, verified)
			}
			if wheels := strings.Count(verified, ".whl: OK"); wheels != len(strings.Fields(platforms)) {
				t.Errorf("there are %d wheels among:\n%s", wheels, verified)
			}
			dir := t.TempDir()
			harness.Run(t, dir, unpack, flag, filepath.Join(dist, archive))
			for _, file := range []string{"README.md", "docs/api.md", "api/openapi.yaml", "deploy/nginx/spps.conf",
				"examples/tour.ipynb"} {
				if _, err := os.Stat(filepath.Join(dir, name, file)); err != nil {
					t.Error(err)
				}
			}
			binary = filepath.Join(dir, name, binary)
			harness.CheckLicences(t, binary)
			checkLinks(t, filepath.Join(dir, name))
			checkListsEveryPage(t, filepath.Join(dir, name))
			info, err := buildinfo.ReadFile(binary)
			harness.Must(t, err)
			for key, value := range map[string]string{"GOOS": goos, "GOARCH": goarch, "CGO_ENABLED": "0"} {
				if !slices.Contains(info.Settings, debug.BuildSetting{Key: key, Value: value}) {
					t.Errorf("want %s=%s among %v", key, value, info.Settings)
				}
			}
			if platform == host {
				runMainJob(t, binary, version)
				for _, block := range matches("(?s)```sh\n(.*?)```", harness.Read(t, filepath.Join(dir, name, "README.md"))) {
					harness.Run(t, filepath.Join(dir, name), "sh", "-ec", block)
				}
			}
		})
	}
}

// matches returns the first group of each match of a pattern.
func matches(pattern, text string) (groups []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

// checkLinks checks that each relative link of an archive's pages leads to one of its files.
func checkLinks(t *testing.T, root string) {
	t.Helper()
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	harness.Must(t, err)
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		for _, link := range matches(`\]\(([\w./-]+\.\w+|[\w.-]*/[\w./-]*)[#)]`, harness.Read(t, page)) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link)); err != nil {
				t.Errorf("%s links to %s: %v", filepath.Base(page), link, err)
			}
		}
	}
}

// checkListsEveryPage checks the README of an archive, whose table of pages is that of the repository's.
func checkListsEveryPage(t *testing.T, root string) {
	t.Helper()
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	harness.Must(t, err)
	readme := harness.Read(t, filepath.Join(root, "README.md"))
	for _, page := range pages {
		if !strings.Contains(readme, "(docs/"+filepath.Base(page)+")") {
			t.Errorf("the README has no link to %s", filepath.Base(page))
		}
	}
}

// A clone holds only what is committed, so this finds a file that was never added.
func TestInstallFromAClone(t *testing.T) {
	clone, prefix := t.TempDir(), filepath.Join(t.TempDir(), "a folder")
	harness.Run(t, clone, "git", "clone", "--depth=1", "file://"+harness.Path(t, "."), ".")
	version := harness.Run(t, clone, "git", "describe", "--tags", "--always")
	harness.Run(t, clone, "make", "install", "PREFIX="+prefix)

	// Without make, nothing tells the linker the version.
	const tag = "v1.999.0"
	plain := filepath.Join(prefix, "plain")
	harness.Run(t, clone, "git", "tag", tag)
	harness.Run(t, clone, "go", "build", "-trimpath", "-buildvcs=true", "-o", plain, "./cmd/server")

	harness.Must(t, os.RemoveAll(clone))
	runMainJob(t, plain, tag)
	runMainJob(t, filepath.Join(prefix, "bin", "spps"), version)
}

// runMainJob solves one problem with the command and one with the server.
func runMainJob(t *testing.T, binary, version string) {
	t.Helper()
	if got := harness.Run(t, "", binary, "--version"); !strings.HasPrefix(got, "spps "+version+" ") {
		t.Errorf("--version says %q, want %s", got, version)
	}
	job := harness.Job(1)
	solve := exec.Command(binary, "solve", "-")
	solve.Dir, solve.Stdin = t.TempDir(), strings.NewReader(job.Request())
	harness.Must(t, job.Check(harness.Output(t, solve)))

	addr := harness.FreeAddr(t)
	harness.Serve(t, binary, addr)
	harness.Must(t, job.Ask("http://"+addr))
}

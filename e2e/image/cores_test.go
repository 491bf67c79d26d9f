package image

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"syscall"
	"testing"

	"spps/e2e/harness"
)

// checkWorkers runs the binary in root, an image's files, under several CPU limits. A chroot has
// no control group of its own, so plain files stand in for those that the kernel shows a container.
func checkWorkers(t *testing.T, root string) {
	t.Helper()
	write := func(name, text string) {
		path := filepath.Join(root, name)
		harness.Must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		harness.Must(t, os.WriteFile(path, []byte(text), 0o644))
	}
	write("proc/self/cgroup", "0::/\n")
	write("proc/self/mountinfo", "30 20 0:26 / /sys/fs/cgroup ro - cgroup2 cgroup2 rw\n")
	workers := regexp.MustCompile(`SPPS_WORKERS .*\((\d+)\)`)

	for millicores, want := range map[int]int{500: 1, 1000: 1, 1500: 2, 2000: 2} {
		write("sys/fs/cgroup/cpu.max", fmt.Sprintf("%d 100000\n", 100*millicores))
		help := exec.Command("/spps", "--help")
		help.Dir, help.Env, help.SysProcAttr = "/", []string{}, &syscall.SysProcAttr{Chroot: root}
		want = min(want, runtime.NumCPU())
		if got := workers.FindStringSubmatch(harness.Output(t, help)); got == nil || got[1] != strconv.Itoa(want) {
			t.Errorf("under a limit of %dm the help says %q, want %d workers", millicores, got, want)
		}
	}
}

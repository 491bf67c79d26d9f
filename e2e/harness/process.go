package harness

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

const (
	// Patience ends a test that hangs. It is far above any wait on a busy machine, and measures nothing.
	Patience = 2 * time.Minute
	// pollInterval is about the time that spps takes to start.
	pollInterval = 10 * time.Millisecond
)

// Process is a server that ends with the test, if not before.
type Process struct {
	command *exec.Cmd
	log     string
	exited  chan struct{}
}

// Start runs a command and waits until it listens on addr.
func Start(t *testing.T, command *exec.Cmd, addr string) *Process {
	t.Helper()
	p := &Process{command, filepath.Join(t.TempDir(), "log"), make(chan struct{})}
	log, err := os.Create(p.log)
	Must(t, err)
	command.Stdout, command.Stderr = log, log
	// In a group of its own, so that its children can be ended with it.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	Must(t, command.Start())
	go func() {
		_ = command.Wait()
		_ = log.Close()
		close(p.exited)
	}()
	t.Cleanup(func() {
		if !p.hasExited() {
			_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
			<-p.exited
		}
	})
	Await(t, "a listener on "+addr, func() bool {
		if p.hasExited() {
			t.Fatalf("%s: %s\n%s", command, command.ProcessState, p.Log(t))
		}
		connection, err := net.Dial("tcp", addr)
		return err == nil && connection.Close() == nil
	})
	return p
}

// Serve starts a binary of spps on addr, in an empty folder and with none of the caller's variables.
func Serve(t *testing.T, binary, addr string, settings ...string) *Process {
	t.Helper()
	command := exec.Command(binary)
	command.Dir = t.TempDir()
	command.Env = append([]string{"SPPS_ADDR=" + addr}, settings...)
	return Start(t, command, addr)
}

// Signal sends a signal to the process alone.
func (p *Process) Signal(t *testing.T, signal os.Signal) {
	t.Helper()
	Must(t, p.command.Process.Signal(signal))
}

// Stop sends a signal and returns the exit status, which is -1 if the signal was not handled.
func (p *Process) Stop(t *testing.T, signal os.Signal) int {
	t.Helper()
	p.Signal(t, signal)
	Await(t, "the end of "+p.command.Path, p.hasExited)
	return p.command.ProcessState.ExitCode()
}

// Log returns what the process has printed.
func (p *Process) Log(t *testing.T) string {
	t.Helper()
	return Read(t, p.log)
}

func (p *Process) hasExited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Await polls until done reports true.
func Await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(Patience); !done(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

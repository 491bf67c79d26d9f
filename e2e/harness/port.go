package harness

import (
	"fmt"
	"math/rand/v2"
	"net"
	"testing"
)

// These ports lie below those that the kernel hands out, so no outgoing connection takes the port
// of a replica while it restarts.
const (
	firstPort = 20000
	portCount = 12000
	portTries = 100
)

// FreeAddr returns a loopback address on which nothing listens, and which no other test gets until
// this one ends.
func FreeAddr(t *testing.T) string {
	t.Helper()
	for range portTries {
		addr := fmt.Sprintf("127.0.0.1:%d", firstPort+rand.IntN(portCount))
		// The UDP port of the same number serves as a lock among the suites' processes.
		lock, err := net.ListenPacket("udp", addr)
		if err != nil {
			continue
		}
		t.Cleanup(func() { _ = lock.Close() })
		if listener, err := net.Listen("tcp", addr); err == nil {
			Must(t, listener.Close())
			return addr
		}
	}
	t.Fatal("found no free port")
	return ""
}

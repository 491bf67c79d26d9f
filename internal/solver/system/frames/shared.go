package frames

import (
	"spps/internal/fault"
	"spps/internal/simd"
)

// This file holds what every sweep across a chain has in common, whatever it computes.

const (
	// StepsPerCheck is the number of steps between two looks at the context. Tuned.
	StepsPerCheck = 256
	// Roundings is the number of times that each term of a step counts as rounded: in the series, in its sum and in
	// the frame. Tuned on the accuracy study.
	Roundings = 1.5
	// KeptChains is the number of chains about which something is remembered. Tuned: those that the mesh has dropped are not kept alive.
	KeptChains = 8
	// mostFrameBytes bounds the frames that are kept for the way back. Tuned: with the chains, a solve stays below 256 MiB.
	mostFrameBytes = 128 << 20
)

// CheckRoom refuses to keep so many copies of a frame if they pass the limit.
func CheckRoom(count int, frame *simd.Matrix) error {
	if most := mostFrameBytes / (8 * Lanes) / len(frame.Data); count > most {
		return fault.Refuse(fault.LimitExceeded, "", "the solutions turn or grow so often that a system of this order passes its limit of %d steps; ask for lower eigenvalues, or give fewer jumps", most)
	}
	return nil
}

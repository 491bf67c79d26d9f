package num

// Resize returns a slice of length n, reusing the storage of s if it is large enough. The contents are arbitrary.
func Resize[E any](s []E, n int) []E {
	if cap(s) < n {
		const growthDivisor, spare = 4, 16 // tuned: working storage lengthens slowly, as a chain does when λ rises
		return make([]E, n, n+n/growthDivisor+spare)
	}
	return s[:n]
}

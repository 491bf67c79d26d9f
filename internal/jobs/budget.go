package jobs

import "sync"

const (
	// SmallClaim is the size in bytes up to which a claim is small. It holds any request without a long table.
	SmallClaim = 64 << 10
	// smallShare is the inverse of the part of a Budget that is kept for small claims.
	smallShare = 4
)

// Budget bounds the bytes held outside the workers, by requests that arrive or wait and by answers
// that leave. It is safe for concurrent use.
//
// Small and large claims draw on separate shares, so that a few large ones cannot shut out the
// many small. A claim that is alone in its share is always granted, so that whatever is refused can
// succeed later. The total therefore passes the limit only if one claim is larger than its share.
type Budget struct {
	mu           sync.Mutex
	small, large share
}

type share struct{ used, limit int64 }

// NewBudget returns an unused budget of limit bytes.
func NewBudget(limit int64) *Budget {
	return &Budget{small: share{limit: limit / smallShare}, large: share{limit: limit - limit/smallShare}}
}

// Used returns the bytes that are claimed.
func (b *Budget) Used() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.small.used + b.large.used
}

// Claim returns a claim of no bytes yet.
func (b *Budget) Claim() *Claim { return &Claim{budget: b} }

func (b *Budget) shareOf(size int64) *share {
	if size <= SmallClaim {
		return &b.small
	}
	return &b.large
}

// Claim is one holder's part of a Budget.
type Claim struct {
	budget *Budget
	size   int64
}

// Resize makes the claim size bytes, or reports false and leaves it as it was. It never waits, since
// holders that waited for each other's bytes would wait for ever.
func (c *Claim) Resize(size int64) bool {
	b := c.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	b.shareOf(c.size).used -= c.size
	wanted := b.shareOf(size)
	granted := size == 0 || wanted.used == 0 || size <= wanted.limit-wanted.used
	if granted {
		c.size = size
	}
	b.shareOf(c.size).used += c.size
	return granted
}

// Release gives the claim's bytes back.
func (c *Claim) Release() { c.Resize(0) }

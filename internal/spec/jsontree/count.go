package jsontree

// countItems returns, for each list and object in the order of their opening, one more than the
// commas in it. With that the tree is allocated once and at its size, where growing lists would
// take four times the memory. The text is not checked: if it is not JSON the parser will say so.
func countItems(source string, limits Limits) (counts []int32, total int) {
	counts = make([]int32, 0, 8)
	var shallow [32]int
	open := shallow[:0]
	for at := 0; at < len(source) && total < limits.Values && len(open) <= limits.Depth; at++ {
		switch source[at] {
		case '"':
			for at++; at < len(source) && source[at] != '"'; at++ {
				if source[at] == '\\' {
					at++
				}
			}
		case '[', '{':
			open, counts = append(open, len(counts)), append(counts, 1)
			total++
		case ']', '}':
			if len(open) <= 1 {
				return counts, total
			}
			open = open[:len(open)-1]
		case ',':
			if len(open) == 0 {
				return counts, total
			}
			counts[open[len(open)-1]]++
			total++
		}
	}
	return counts, total
}

// room returns the storage for the items of the next list or object. It is empty past the counts.
func (p *parser) room() (items []Value) {
	if len(p.counts) > 0 {
		n := p.counts[0]
		items, p.storage, p.counts = p.storage[:0:n], p.storage[n:], p.counts[1:]
	}
	return items
}

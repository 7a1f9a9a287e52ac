package printing

import "github.com/kinetic-mst/kmst"

// totalText keeps the text of the last total. Most updates leave the forest
// alone, so a stream that asks after each gets the same answer many times over.
type totalText struct {
	total kmst.Total // without its Op, which is not printed
	text  []byte     // nil before the first
}

// append appends the record of a total, which must always be in the same style.
func (t *totalText) append(dst []byte, total kmst.Total, s style) []byte {
	total.Op = 0
	if t.text == nil || total != t.total {
		t.total = total
		t.text = s.total(t.text[:0], total)
	}
	return append(dst, t.text...)
}

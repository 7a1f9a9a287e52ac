package model

import "strings"

// pairSeparator is a byte that UTF-8 never uses, so no name holds it.
const pairSeparator = "\xff"

// AppendPair appends bytes that stand for the two ends in either order, whatever the key.
// As the key of a map they take one string where the ends would take two.
func (n Name) AppendPair(dst []byte) []byte {
	dst = append(dst, min(n.U, n.V)...)
	dst = append(dst, pairSeparator...)
	return append(dst, max(n.U, n.V)...)
}

// SplitPair returns the ends that [Name.AppendPair] wrote, the lesser first.
func SplitPair(pair string) (u, v string) {
	u, v, _ = strings.Cut(pair, pairSeparator)
	return u, v
}

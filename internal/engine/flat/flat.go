// Package flat holds the array-backed structures that the hot paths share.
// Each keeps its memory when it is reset.
package flat

import "slices"

// None stands for no index.
const None = -1

// Sized returns s with length n and unspecified contents.
func Sized[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n+n/8, cap(s)+cap(s)/2))
	}
	return s[:n]
}

// Roomy returns s with room for n more. It doubles where append would add a
// quarter, and so allocate five times the final size in all.
func Roomy[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return Moved(s, max(len(s)+n, 2*cap(s)))
	}
	return s
}

// mostCopied is how many items are copied at once. One long copy cannot be preempted, and would stop the whole process at the next collection.
const mostCopied = 1 << 15

// Moved returns a copy of s with the given capacity.
func Moved[T any](s []T, capacity int) []T {
	moved := make([]T, 0, capacity)
	for piece := range slices.Chunk(s, mostCopied) {
		moved = append(moved, piece...)
	}
	return moved
}

// Shift moves the items of s up by so many places. The last of them are lost.
func Shift[T any](s []T, places int) {
	for end := len(s) - places; end > 0; end -= mostCopied {
		start := max(end-mostCopied, 0)
		copy(s[start+places:], s[start:end])
	}
}

// Filled returns s holding n copies of x.
func Filled[T any](s []T, n int, x T) []T {
	s = Sized(s, n)
	for i := range s {
		s[i] = x
	}
	return s
}

// Extended returns s with copies of x appended until it is at least n long.
func Extended[T any](s []T, n int, x T) []T {
	for len(s) < n {
		s = append(Roomy(s, n-len(s)), x)
	}
	return s
}

// Stretched is Extended for a list that is long and grows little. It leaves an eighth spare, where Extended may double.
func Stretched[T any](s []T, n int, x T) []T {
	if n > cap(s) {
		s = Moved(s, n+n/8)
	}
	return Extended(s, n, x)
}

// Identity returns s holding 0, 1, …, n−1.
func Identity(s []int32, n int) []int32 {
	s = Sized(s, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Sets is a union-find over 0, 1, …. Identity makes or resets one.
type Sets []int32

// Find returns the representative of v's set, halving the path to it.
func (s Sets) Find(v int32) int32 {
	for s[v] != v {
		s[v] = s[s[v]]
		v = s[v]
	}
	return v
}

// Join unites the sets of u and v, and reports whether they were two.
// The smaller representative stands for the union.
//
// It is Rem's algorithm: the two climb in one loop, and each step hangs the one
// with the larger parent from the other's. Masks choose it, as a branch would be a guess.
func (s Sets) Join(u, v int32) bool {
	for up, other := s[u], s[v]; up != other; up = s[u] {
		swap := (up - other) >> 31
		x, y := (u^v)&swap, (up^other)&swap
		u, v, up, other = u^x, v^x, up^y, other^y
		s[u] = other
		if up == u {
			return true
		}
		u = up
	}
	return false
}

// Flatten points every element at its representative.
func (s Sets) Flatten() {
	for v := range s {
		s[v] = s[s[v]] // The parent is smaller than v, and so points to its root already.
	}
}

// Bit is 1 for true and 0 for false. Adding it, to a count or an index, takes the
// place of a branch that the processor could not predict.
func Bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

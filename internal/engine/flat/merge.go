package flat

// MergeBackward merges n sorted new items into the sorted list[:old], in place. The list
// must be old+n long. The merge fills it from the end, and so needs no second array.
//
// before reports whether new item i belongs before list[j], and item returns new item i.
// The function is just small enough for the compiler to inline, and the two closures with
// it. After a change, see with -gcflags=-m that it still is.
func MergeBackward[T any](list []T, old, n int, before func(i, j int) bool, item func(i int) T) {
	for n > 0 {
		if old > 0 && before(n-1, old-1) {
			old--
			list[old+n] = list[old]
		} else {
			n--
			list[old+n] = item(n)
		}
	}
}

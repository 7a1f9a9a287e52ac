// Package pieces makes the text of a long list on several processors, a piece at a time.
package pieces

import (
	"io"
	"iter"
	"runtime"
	"slices"
	"sync"
)

const (
	// pieceItems makes a piece worth handing over, yet small enough to stay in a cache.
	pieceItems = 4096
	// More workers than this would only wait for the one that takes their pieces.
	mostWorkers = 8
	// A worker may be this many pieces ahead.
	buffersPerWorker = 3
)

// Item appends the text of the item with an index. It is called from several goroutines at once.
type Item func(dst []byte, index int) []byte

// Write writes the texts of count items in order. It stops at the first error.
func Write(w io.Writer, count int, item Item) error {
	for piece := range inOrder(count, item) {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

// Append appends the texts of count items in order.
func Append(dst []byte, count int, item Item) []byte {
	if count <= pieceItems {
		return appendPiece(dst, 0, count, item)
	}
	left := count
	for piece := range inOrder(count, item) {
		if len(piece) > cap(dst)-len(dst) {
			// The pieces to come are likely of about this size, so dst seldom has to move twice.
			expected := len(piece) * (left/pieceItems + 1)
			dst = slices.Grow(dst, len(piece)+min(expected+expected/8, mostReserved))
		}
		dst = append(dst, piece...)
		left -= pieceItems
	}
	return dst
}

// mostReserved bounds the room that Append claims on the word of one piece, which may be unusually long.
const mostReserved = 64 << 20

// appendPiece appends the piece that starts at the item first, in a list of count items.
func appendPiece(dst []byte, first, count int, item Item) []byte {
	for i := first; i < min(first+pieceItems, count); i++ {
		dst = item(dst, i)
	}
	return dst
}

// inOrder yields the pieces, each of which is good until the next. The workers
// take the pieces in turn, and all have stopped when the sequence ends.
func inOrder(count int, item Item) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		total := (count + pieceItems - 1) / pieceItems
		workers := make([]worker, min(total, runtime.GOMAXPROCS(0), mostWorkers))
		var running sync.WaitGroup
		defer running.Wait()
		for i := range workers {
			w := newWorker()
			workers[i] = w
			defer close(w.empty)
			running.Go(func() { w.fill(i*pieceItems, len(workers)*pieceItems, count, item) })
		}
		for i := range total {
			w := workers[i%len(workers)]
			piece := <-w.full
			if !yield(piece) {
				return
			}
			w.empty <- piece[:0]
		}
	}
}

// worker owns a few buffers, which go round. Either channel has room for all of them, so no send waits.
type worker struct{ empty, full chan []byte }

func newWorker() worker {
	w := worker{empty: make(chan []byte, buffersPerWorker), full: make(chan []byte, buffersPerWorker)}
	for range buffersPerWorker {
		w.empty <- nil
	}
	return w
}

// fill makes the pieces that start at first, first+stride and so on, until the list ends or no more buffers come.
func (w worker) fill(first, stride, count int, item Item) {
	for ; first < count; first += stride {
		buffer, open := <-w.empty
		if !open {
			return
		}
		w.full <- appendPiece(buffer, first, count, item)
	}
}

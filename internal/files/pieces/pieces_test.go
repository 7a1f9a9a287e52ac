package pieces

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"sync/atomic"
	"testing"
)

func numbered(dst []byte, i int) []byte { return append(strconv.AppendInt(dst, int64(i), 10), '\n') }

func TestItemsComeInOrder(t *testing.T) {
	for _, count := range []int{0, 1, pieceItems, pieceItems + 1, 2 * pieceItems, 30*pieceItems + 7} {
		want := []byte("start\n")
		for i := range count {
			want = numbered(want, i)
		}
		if got := Append([]byte("start\n"), count, numbered); !bytes.Equal(got, want) {
			t.Errorf("Append of %d items gives other text", count)
		}
		got := bytes.NewBufferString("start\n")
		if err := Write(got, count, numbered); err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("Write of %d items gives other text, or the error %v", count, err)
		}
	}
}

func TestFailedWriteStopsTheWork(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	var made atomic.Int64
	err := Write(w, 1000*pieceItems, func(dst []byte, i int) []byte {
		made.Add(1)
		return numbered(dst, i)
	})
	if most := int64(mostWorkers * buffersPerWorker * pieceItems); !errors.Is(err, io.ErrClosedPipe) || made.Load() > most {
		t.Errorf("got %v after %d items, want a closed pipe after at most %d", err, made.Load(), most)
	}
}

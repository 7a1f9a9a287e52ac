package feed

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/streams"
)

// The user of a batch may stop early. Each operation must still come once, and in order.
func TestUndoneOperationsBeginTheNextBatch(t *testing.T) {
	const count = MostOps + 3*ChunkOps + 5
	var input strings.Builder
	for i := range count {
		fmt.Fprintf(&input, "add a v%d 1\n", i)
	}
	f := Start(t.Context(), strings.NewReader(input.String()), "ops", streams.Options{Whole: true})
	next, batches := 0, 0
	for b := range f.Batches(t.Context()) {
		if b.Err != nil {
			t.Fatal(b.Err)
		}
		batches++
		b.Done = len(b.Ops)
		if b.Followed {
			b.Done -= 1000
		}
		for i, op := range b.Ops[:b.Done] {
			if want := fmt.Sprint("v", next); op.V != want || b.Lines[i] != next+1 {
				t.Fatalf("got %s on line %d, want %s on line %d", op.V, b.Lines[i], want, next+1)
			}
			next++
		}
	}
	if next != count || batches < 2 {
		t.Errorf("got %d operations in %d batches, want %d in two or more", next, batches, count)
	}
}

// In a conversation, the next line is written only after the last one has been answered.
func TestLineIsHandedOverWithoutWaitingForMore(t *testing.T) {
	r, w := io.Pipe()
	f := Start(t.Context(), r, "ops", streams.Options{})
	say := func(turn int) { _, _ = fmt.Fprintf(w, "add a v%d 1\n", turn) }
	go say(0)
	var heard []string
	for b := range f.Batches(t.Context()) {
		if b.Err != nil {
			t.Fatal(b.Err)
		}
		b.Done = len(b.Ops)
		for _, op := range b.Ops {
			heard = append(heard, op.V)
		}
		if len(heard) < 3 {
			go say(len(heard))
		} else {
			_ = w.Close()
		}
	}
	if want := []string{"v0", "v1", "v2"}; !slices.Equal(heard, want) {
		t.Errorf("got %q, want %q", heard, want)
	}
}

func TestBadLineEndsItsBatchAndReadingGoesOn(t *testing.T) {
	f := Start(t.Context(), strings.NewReader("add a b 1\nadd a c heavy\nadd a d 1\n"), "ops", streams.Options{Whole: true})
	var got []string
	for b := range f.Batches(t.Context()) {
		b.Done = len(b.Ops)
		for _, line := range b.Lines {
			got = append(got, fmt.Sprint("line ", line))
		}
		if b.Err != nil {
			place, _, _ := strings.Cut(b.Err.Error(), " ")
			got = append(got, "error at "+place)
		}
	}
	if want := []string{"line 1", "error at ops:2:", "line 3"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

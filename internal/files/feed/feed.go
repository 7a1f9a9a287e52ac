// Package feed reads a stream of operations ahead of the engine, and hands them
// over in batches: large ones under load, and prompt ones in a conversation.
package feed

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// A feed reads ahead of the engine by at most mostChunks chunks, each of at most
// ChunkOps operations and about chunkBytes of names. A batch is no larger.
const (
	mostChunks = 128
	ChunkOps   = 2048
	chunkBytes = 1 << 20
	// A chunk that gets this far is no conversation, and will likely be full.
	shortChunk = 16
	// A batch that gets this far is given room for the largest.
	shortBatch = 8 * ChunkOps
)

// MostOps is the most operations that are read for one batch.
const MostOps = mostChunks * ChunkOps

// Batch is a run of operations. Lines has the line of each.
type Batch struct {
	Ops      []model.Op
	Lines    []int
	Warnings []string
	// Err is the fault that came after the last operation, if one did.
	Err error

	// Followed says that more operations are at hand. The user of the batch may
	// then stop early, and those from Done on begin the next batch.
	Followed bool
	// Last says that the input ends with this batch.
	Last bool
	// Done counts the operations that have been dealt with. The user of the batch sets it.
	Done int
}

// Feed parses operations in a goroutine of its own, while the engine works on earlier ones.
type Feed struct {
	chunks  chan Batch
	spent   chan Batch // chunks whose memory is free again
	patient bool       // waiting for more input keeps nobody waiting for answers
	// stream is set before the first chunk is sent, if the input is in another program's format.
	stream *streams.Stream
	// warnings belong to the chunk being read. Only the reading goroutine uses them, until it closes chunks.
	warnings []string
}

// Start begins to read, and goes on until the input or the context ends.
// Warnings come with the batches, and opts.Text.Warn is not called.
func Start(ctx context.Context, r io.Reader, file string, opts streams.Options) *Feed {
	f := &Feed{chunks: make(chan Batch, mostChunks), spent: make(chan Batch, mostChunks), patient: opts.Whole}
	opts.Text.Warn = func(message string) { f.warnings = append(f.warnings, message) }
	go f.read(ctx, r, file, opts)
	return f
}

func (f *Feed) read(ctx context.Context, r io.Reader, file string, opts streams.Options) {
	defer close(f.chunks)
	reader, err := streams.Open(r, file, opts)
	if err != nil {
		f.chunks <- Batch{Err: err}
		return
	}
	f.stream, _ = reader.(*streams.Stream)
	for more := true; more; {
		var chunk Batch
		select {
		case chunk = <-f.spent:
		default:
		}
		more = chunk.read(reader, f.patient)
		chunk.Warnings, f.warnings = f.warnings, nil
		select {
		case f.chunks <- chunk:
		case <-ctx.Done():
			return
		}
	}
}

// Tolerates reports whether the graph's refusal is one that the input's format only counts, and counts it if so.
func (f *Feed) Tolerates(refusal error) bool { return f.stream != nil && f.stream.Tolerates(refusal) }

// LastWarnings is for when the input has ended and all the batches have been applied.
func (f *Feed) LastWarnings() []string {
	if f.stream != nil {
		f.stream.Report()
	}
	return f.warnings
}

// read waits for one operation, and unless patient adds only those that need no waiting for. It reuses the memory of b.
func (b *Batch) read(reader streams.Operations, patient bool) (more bool) {
	*b = Batch{Ops: b.Ops[:0], Lines: b.Lines[:0]}
	for size := 0; ; {
		op, line, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return false
		}
		if err != nil {
			b.Err = err
			_, ofOneLine := errors.AsType[*text.Error](err)
			return ofOneLine
		}
		if len(b.Ops) == shortChunk {
			b.Ops, b.Lines = slices.Grow(b.Ops, ChunkOps-shortChunk), slices.Grow(b.Lines, ChunkOps-shortChunk)
		}
		b.Ops, b.Lines = append(b.Ops, op), append(b.Lines, line)
		size += op.Bytes()
		if size > chunkBytes || len(b.Ops) == ChunkOps || !patient && !reader.Buffered() {
			return true
		}
	}
}

// Batches yields all that has been read each time it is asked, until the input
// or the context ends. A batch is good until the next.
func (f *Feed) Batches(ctx context.Context) iter.Seq[*Batch] {
	return func(yield func(*Batch) bool) {
		b := new(Batch)
		for open := true; open; {
			b.dropDone()
			b.Followed = true
			for room := mostChunks - len(b.Ops)/ChunkOps; b.Followed && room > 0; room-- {
				var chunk Batch
				select {
				case chunk, open = <-f.chunks:
				case <-ctx.Done():
					return
				}
				b.Followed = open && chunk.Err == nil && (f.patient || len(f.chunks) > 0)
				b.add(chunk)
				f.recycle(chunk)
			}
			b.Last = !open
			if !yield(b) {
				return
			}
		}
	}
}

// recycle offers the memory of a chunk to the reading goroutine.
func (f *Feed) recycle(chunk Batch) {
	select {
	case f.spent <- chunk:
	default:
	}
}

// dropDone leaves only the operations that are yet to be dealt with.
func (b *Batch) dropDone() {
	*b = Batch{Ops: append(b.Ops[:0], b.Ops[b.Done:]...), Lines: append(b.Lines[:0], b.Lines[b.Done:]...)}
}

// add copies a chunk to the end of the batch.
func (b *Batch) add(chunk Batch) {
	if needed := len(b.Ops) + len(chunk.Ops); needed > max(cap(b.Ops), shortBatch) {
		// Growing by steps would leave several times the batch behind as garbage.
		b.Ops = slices.Grow(b.Ops, MostOps+ChunkOps-len(b.Ops))
		b.Lines = slices.Grow(b.Lines, MostOps+ChunkOps-len(b.Lines))
	}
	b.Ops = append(b.Ops, chunk.Ops...)
	b.Lines = append(b.Lines, chunk.Lines...)
	b.Warnings = append(b.Warnings, chunk.Warnings...)
	b.Err = chunk.Err
}

package cli

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// A feed reads ahead of the engine by at most feedChunks chunks, each of at most
// chunkOps operations and about chunkBytes of names. A batch is no larger.
const (
	feedChunks = 128
	chunkOps   = 2048
	chunkBytes = 1 << 20
	// A chunk that gets this far is no conversation, and will likely be full.
	shortChunk = 16
)

// batch is a run of operations with their lines, and the fault that ended it, if one did.
type batch struct {
	ops      []kmst.Op
	lines    []int
	warnings []string
	err      error

	followed bool // more are at hand, so any from done on may be left for the next batch
	done     int
}

// feed parses operations while the engine works on earlier ones.
type feed struct {
	chunks  chan batch
	spent   chan batch // chunks whose memory is free again
	patient bool       // waiting for more input keeps nobody waiting for answers
	// stream is set before the first chunk, if the input is in another program's format.
	stream   *streams.Stream
	warnings []string // that belong to the chunk being read
}

func startFeed(ctx context.Context, in *input, opts streams.Options) *feed {
	_, opts.Whole = in.size()
	f := &feed{chunks: make(chan batch, feedChunks), spent: make(chan batch, 2*feedChunks), patient: opts.Whole}
	opts.Text.Warn = func(message string) { f.warnings = append(f.warnings, message) }
	go func() {
		defer close(f.chunks)
		reader, err := streams.Open(in, in.name, opts)
		if err != nil {
			f.chunks <- batch{err: err}
			return
		}
		f.stream, _ = reader.(*streams.Stream)
		for more := true; more; {
			var chunk batch
			select {
			case chunk = <-f.spent:
			default:
			}
			more = chunk.read(reader, f.patient)
			chunk.warnings, f.warnings = f.warnings, nil
			select {
			case f.chunks <- chunk:
			case <-ctx.Done():
				return
			}
		}
	}()
	return f
}

// tolerates reports whether a refusal is one that the input's format only counts.
func (f *feed) tolerates(err error) bool { return f.stream != nil && f.stream.Tolerates(err) }

// lastWarnings is for when all the batches have been applied.
func (f *feed) lastWarnings() []string {
	if f.stream != nil {
		f.stream.Report()
	}
	return f.warnings
}

// read waits for one operation, and unless patient adds only those that need no waiting for. It reuses the memory of b.
func (b *batch) read(reader streams.Operations, patient bool) (more bool) {
	*b = batch{ops: b.ops[:0], lines: b.lines[:0]}
	for size := 0; ; {
		op, line, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return false
		}
		if err != nil {
			b.err = err
			_, more = errors.AsType[*text.Error](err)
			return more
		}
		if len(b.ops) == shortChunk {
			b.ops, b.lines = slices.Grow(b.ops, chunkOps-shortChunk), slices.Grow(b.lines, chunkOps-shortChunk)
		}
		b.ops, b.lines = append(b.ops, publicOp(op)), append(b.lines, line)
		if size += len(op.U) + len(op.V) + len(op.Key); size > chunkBytes || len(b.ops) == chunkOps || !patient && !reader.Buffered() {
			return true
		}
	}
}

// batches yields all that has been read each time it is asked, so that windows
// are large under load and answers prompt in a conversation. A batch is good until the next.
func (f *feed) batches(ctx context.Context) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		b := new(batch)
		for open := true; open; {
			var chunks []batch
			followed := true
			for followed && len(chunks) < feedChunks-(len(b.ops)-b.done)/chunkOps {
				var chunk batch
				select {
				case chunk, open = <-f.chunks:
				case <-ctx.Done():
					return
				}
				chunks, followed = append(chunks, chunk), open && chunk.err == nil && (f.patient || len(f.chunks) > 0)
			}
			b.refill(chunks)
			for _, chunk := range chunks {
				select {
				case f.spent <- chunk:
				default:
				}
			}
			if b.followed = followed; !yield(b) {
				return
			}
		}
	}
}

// refill drops the operations that are done, and adds the chunks.
func (b *batch) refill(chunks []batch) {
	total := 0
	for _, chunk := range chunks {
		total += len(chunk.ops)
	}
	*b = batch{ops: slices.Grow(append(b.ops[:0], b.ops[b.done:]...), total), lines: slices.Grow(append(b.lines[:0], b.lines[b.done:]...), total)}
	for _, chunk := range chunks {
		b.ops, b.lines = append(b.ops, chunk.ops...), append(b.lines, chunk.lines...)
		b.warnings, b.err = append(b.warnings, chunk.warnings...), chunk.err
	}
}

func publicOp(op model.Op) kmst.Op {
	edge := kmst.Edge{U: op.U, V: op.V, Key: op.Key, W: op.W, Slope: op.Slope}
	switch op.Kind {
	case model.OpAdd:
		return kmst.Add(edge)
	case model.OpSet:
		return kmst.Set(edge)
	case model.OpDelete:
		return kmst.Delete(edge.Name())
	case model.OpAddVertex:
		return kmst.AddVertex(op.U)
	case model.OpDeleteVertex:
		return kmst.DeleteVertex(op.U)
	case model.OpAdvance:
		return kmst.AdvanceTo(op.T)
	case model.OpWeight:
		return kmst.AskTotal()
	case model.OpForest:
		return kmst.AskForest()
	case model.OpNext:
		return kmst.AskNext()
	default:
		return kmst.AskBottleneck(op.U, op.V)
	}
}

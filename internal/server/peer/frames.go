package peer

import (
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// A message goes in frames of at most so many bytes, so that a large one on a slow link is not taken for silence.
const frameBytes = 256 << 10

// frame is a piece of an encoded message, or with none a pulse. On the wire a pulse is empty,
// and a piece is followed by one byte that says whether it is the last of its message.
type frame struct {
	piece []byte
	last  bool
}

type frameCodec struct{}

func init() { encoding.RegisterCodecV2(frameCodec{}) }

func (frameCodec) Name() string { return "kmst-frame" }

func (frameCodec) Marshal(value any) (mem.BufferSlice, error) {
	f := value.(*frame)
	if len(f.piece) == 0 && !f.last {
		return nil, nil
	}
	return mem.BufferSlice{mem.SliceBuffer(f.piece), mem.SliceBuffer{byte(flat.Bit(f.last))}}, nil
}

// Unmarshal appends the piece to those that the frame has.
func (frameCodec) Unmarshal(data mem.BufferSlice, value any) error {
	f, length := value.(*frame), data.Len()
	if length == 0 {
		return nil
	}
	start := len(f.piece)
	f.piece = flat.Roomy(f.piece, length)[:start+length]
	data.CopyTo(f.piece[start:])
	end := len(f.piece) - 1
	f.piece, f.last = f.piece[:end], f.piece[end] != 0
	return nil
}

// sendMessage gives the frames of a message to send, at least one.
func sendMessage(m proto.Message, send func(frame any) error) error {
	rest, err := proto.Marshal(m)
	for last := false; !last && err == nil; {
		n := min(len(rest), frameBytes)
		last = n == len(rest)
		err = send(&frame{rest[:n], last})
		rest = rest[n:]
	}
	return err
}

// receiver reads the messages of a stream, and passes over its pulses.
type receiver struct {
	receive func(frame any) error
	frame   frame // keeps its memory from one message to the next
}

func (r *receiver) next(m proto.Message) error {
	for r.frame.piece, r.frame.last = r.frame.piece[:0], false; !r.frame.last; {
		if err := r.receive(&r.frame); err != nil {
			return err
		}
	}
	return proto.Unmarshal(r.frame.piece, m)
}

package replica

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/hashicorp/raft"
)

// oneEntry returns the entry last stored for any index, as a damaged file may.
type oneEntry struct {
	raft.LogStore
	entry raft.Log
}

func (s *oneEntry) StoreLogs(entries []*raft.Log) error {
	s.entry = *entries[0]
	return nil
}

func (s *oneEntry) GetLog(_ uint64, entry *raft.Log) error {
	*entry = s.entry
	return nil
}

// laidOut has all that the checksum covers.
func laidOut(e *raft.Log) []byte {
	head := binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, e.Index), e.Term)
	return slices.Concat(head, []byte{byte(e.Type)}, e.Extensions, e.Data)
}

func FuzzLogChecksum(f *testing.F) {
	for _, at := range []uint16{0, 8, 16, 17, 21, 22} { // the index, term, type, checksum, extension and data
		f.Add(uint64(7), uint64(2), byte(raft.LogCommand), essential, []byte("data"), at, byte(1))
	}
	f.Add(uint64(1), uint64(1), byte(raft.LogNoop), []byte{}, []byte{}, uint16(20), byte(0x80))
	space := disk{dir: f.TempDir()}
	f.Fuzz(func(t *testing.T, index, term uint64, kind byte, extensions, data []byte, at uint16, flip byte) {
		entry := &raft.Log{Index: index, Term: term, Type: raft.LogType(kind), Extensions: extensions, Data: data}
		want, under, got := laidOut(entry), new(oneEntry), new(raft.Log)
		log := logStore{under, space}
		must(t, log.StoreLog(entry))
		must(t, log.GetLog(index, got))
		if !bytes.Equal(laidOut(got), want) || !bytes.Equal(got.Data, data) || !bytes.Equal(laidOut(entry), want) {
			t.Fatalf("%x reads as %+v, and the caller is left with %+v", want, got, entry)
		}
		if log.GetLog(index+1, got) == nil {
			t.Error("the entry passes for the next one")
		}

		// A CRC finds every change within one byte.
		raw, dataAt := laidOut(&under.entry), 17+len(under.entry.Extensions)
		raw[int(at)%len(raw)] ^= max(flip, 1)
		under.entry = raft.Log{
			Index: binary.BigEndian.Uint64(raw), Term: binary.BigEndian.Uint64(raw[8:]), Type: raft.LogType(raw[16]),
			Extensions: raw[17:dataAt], Data: raw[dataAt:],
		}
		if log.GetLog(under.entry.Index, got) == nil {
			t.Errorf("damage to byte %d went unnoticed", int(at)%len(raw))
		}
		under.entry.Extensions = under.entry.Extensions[:at%4]
		if log.GetLog(under.entry.Index, got) == nil {
			t.Error("an entry passes with part of a checksum")
		}
	})
}

package replica

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/hashicorp/raft"
)

const cachedEntries = 4

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	// essential, as an entry's extension, lets it into a nearly full disk.
	essential = []byte{1}
)

// logStore adds a checksum to each entry, since bbolt has none, and keeps the
// log from taking the last of the disk.
type logStore struct {
	raft.LogStore
	disk disk
}

func checksum(entry *raft.Log, extensions []byte) []byte {
	head := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, entry.Index), entry.Term)
	head = append(append(head, byte(entry.Type)), extensions...)
	return binary.LittleEndian.AppendUint32(nil, crc32.Update(crc32.Checksum(head, castagnoli), castagnoli, entry.Data))
}

func (s logStore) GetLog(index uint64, entry *raft.Log) error {
	if err := s.LogStore.GetLog(index, entry); err != nil {
		return err
	}
	sum := entry.Extensions[:min(len(entry.Extensions), crc32.Size)]
	entry.Extensions = entry.Extensions[len(sum):]
	if entry.Index != index || !bytes.Equal(sum, checksum(entry, entry.Extensions)) {
		return errors.New("wrong checksum")
	}
	return nil
}

func (s logStore) StoreLog(entry *raft.Log) error { return s.StoreLogs([]*raft.Log{entry}) }

func (s logStore) StoreLogs(entries []*raft.Log) error {
	sealed, size := make([]*raft.Log, len(entries)), 0
	for i, entry := range entries {
		sealed[i] = new(*entry)
		sealed[i].Extensions = append(checksum(entry, entry.Extensions), entry.Extensions...)
		if entry.Type == raft.LogCommand && !bytes.Equal(entry.Extensions, essential) {
			size += len(entry.Data)
		}
	}
	if size > 0 && !s.disk.takes(size, logFloor) {
		return errDiskFull
	}
	return s.LogStore.StoreLogs(sealed)
}

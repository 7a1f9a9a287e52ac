// Package store is the durable state that Raft replicates: for each graph its
// vertices, its edges with their ages, its clock, its clients' latest answers and
// its recent events, in Pebble.
//
// What a graph was loaded with is packed into pages that never change, so a load
// costs a write for every hundred edges or so. Each later change is a key of its
// own, which overrides the page.
package store

import "encoding/binary"

// The first byte of a key. Numbers in keys are big-endian.
const (
	appliedKey = 'a' // → the index of the last log entry applied
	graphKey   = 'g' // id → Graph
	dataKey    = 'd' // the graph's number, and a table
)

// table is the byte that follows a graph's number.
type table byte

const (
	vertexPages table = 'v' // first number → names, each after its length
	vertexEdits table = 'V' // number → name, or nothing if the number is free
	rowPages    table = 'r' // last age → a count, and rows of consecutive ages
	rowEdits    table = 'R' // age → row, or nothing for a loaded edge that is gone
	unindexed   table = 'h' // nothing → nothing, while the pages of ends, which it comes just before, are unfinished
	endPages    table = 'i' // last end → ends
	endEdits    table = 'I' // end → nothing
	eventPages  table = 'w' // last sequence number → the first, and an ApplyResponse
	answers     table = 's' // client → Answer
	pieces      table = 'c' // index → a piece of a large commit, as a Commit
	partDigests table = 'p' // number of a part of the load → the digest of its request
)

const dataPrefixLength = 10

func dataPrefix(graph uint64) []byte {
	return binary.BigEndian.AppendUint64(append(make([]byte, 0, 32), dataKey), graph)
}

func (t table) prefix(graph uint64) []byte { return append(dataPrefix(graph), byte(t)) }

func (t table) key(graph, n uint64) []byte { return binary.BigEndian.AppendUint64(t.prefix(graph), n) }

// keyNumber undoes key.
func keyNumber(key []byte) uint64 { return binary.BigEndian.Uint64(key[dataPrefixLength:]) }

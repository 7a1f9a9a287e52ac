// Package spill finds the distinct edges of a source in memory that does not grow with
// their number. It gives what [graph.Scan] gives, and uses temporary files to do so.
//
// The first edges of a source, its head, are resolved in memory and passed on as they
// are read. A source that ends there makes no file. A longer one takes three steps:
//
//  1. Every edge, those of the head included, is dealt to one of several tapes by a hash
//     of its pair. So the edges of a pair are on one tape, in the order of the source.
//  2. Each tape is resolved alone, which leaves a tape of its fresh edges. If those are
//     too many for memory, the tape goes through the same three steps.
//  3. The tapes of fresh edges are merged back into the order of the source.
//
// The first two steps would leave the receiver idle, so a screen goes on resolving edges
// as they are read, until too many of them may repeat a pair. From there on, the edges
// are deferred to the merge. If none is, steps 2 and 3 are left out.
//
// A tape with only one pair is dealt by key and by numbers instead, and its parallel edges
// get their keys in the merge. That is unsound if the pair has both edges without keys and
// keys of digits, since those may meet the automatic keys. Such a pair is held in memory.
package spill

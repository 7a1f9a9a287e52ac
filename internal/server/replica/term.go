package replica

import "github.com/hashicorp/raft"

// PreviousTerm is the term of the last entry before those of the term in which this node leads.
// It is 0 if this node does not lead, or if that entry has been compacted away.
// It reads back through the present term's entries, so it is meant for the start of a term.
func (r *Replica) PreviousTerm() uint64 {
	term := r.Leading()
	for index := r.raft.LastIndex(); term != 0 && index > 0; index-- {
		var entry raft.Log
		err := r.entries.GetLog(index, &entry)
		// The log of a node that has lost the lead may be rewritten at any moment.
		if err != nil || r.Leading() != term {
			return 0
		}
		if entry.Term < term {
			return entry.Term
		}
	}
	return 0
}

package replica

import (
	"testing"

	"github.com/hashicorp/raft"
)

func TestPreviousTermIsThatOfTheLastEntryBeforeThisTerm(t *testing.T) {
	t.Parallel()
	d, c := new(directory), testConfig(t.TempDir())
	r, stop := d.lead(t, c)
	first := r.Leading()
	// These terms pass without an entry, as those of failed elections do.
	must(t, r.bolt.SetUint64(raftTermKey, first+5))
	stop()

	r, _ = d.lead(t, c)
	for range 10 {
		must(t, r.Barrier(t.Context()))
	}
	must(t, r.Commit(t.Context(), loadPath("g", 1)))
	if got := r.PreviousTerm(); got != first {
		t.Errorf("in term %d the previous term is %d, want %d", r.Leading(), got, first)
	}
	r.reload(func(c *raft.ReloadableConfig) { c.TrailingLogs = 2 })
	must(t, r.raft.Snapshot().Error())
	if got := r.PreviousTerm(); got != 0 {
		t.Errorf("after compaction the previous term is %d", got)
	}
}

func TestFollowerHasNoPreviousTerm(t *testing.T) {
	t.Parallel()
	if got := newGroup(t, 2, 0).replicas[1].PreviousTerm(); got != 0 {
		t.Errorf("the previous term is %d", got)
	}
}

package node

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// confirmedAt is the claim of an engine whose owner knows that its version is in the log.
func confirmedAt(version, term uint64) *peer.Claim {
	return &peer.Claim{State: &peer.State{Version: version}, Term: term}
}

// unconfirmedAt is the claim of an engine that reached its version for the leader of a term, and has heard nothing since.
func unconfirmedAt(version, term uint64) *peer.Claim {
	claim := confirmedAt(version, term)
	claim.Unconfirmed = &store.Commit{Version: version - 1}
	return claim
}

func TestCommitIsFinishedOnlyIfItIsNextAndNoLeaderCameBetween(t *testing.T) {
	t.Parallel()
	const stored, term = 10, 7
	for name, c := range map[string]struct {
		claim        *peer.Claim
		previousTerm uint64
		want         bool
	}{
		"this leader gave it up":           {unconfirmedAt(stored+1, term), 6, true},
		"the last leader left it":          {unconfirmedAt(stored+1, 6), 6, true},
		"the terms between had no leader":  {unconfirmedAt(stored+1, 4), 4, true},
		"another leader came between":      {unconfirmedAt(stored+1, 5), 6, false},
		"the previous term is not known":   {unconfirmedAt(stored+1, 6), 0, false},
		"a later leader asked for it":      {unconfirmedAt(stored+1, term+1), 6, false},
		"the store has reached it already": {unconfirmedAt(stored, 6), 6, false},
		"the engine is two ahead":          {unconfirmedAt(stored+2, 6), 6, false},
		"the engine holds no commit":       {confirmedAt(stored, 6), 6, false},
	} {
		if got := mayFinish(c.claim, &store.Graph{Version: stored}, term, c.previousTerm); got != c.want {
			t.Errorf("%s: mayFinish is %v, want %v", name, got, c.want)
		}
	}
}

func TestEngineIsKeptOnlyIfItEqualsTheStoredGraph(t *testing.T) {
	t.Parallel()
	const stored, term = 10, 6
	const own, other = term<<32 | 1, term<<32 | 2
	for name, c := range map[string]struct {
		claim          *peer.Claim
		storedEpoch    uint64 // that of the engine which made the stored commit
		finished, want bool
	}{
		"it was built from the stored version":      {confirmedAt(stored, term), other, false, true},
		"the stored commit is its own":              {unconfirmedAt(stored, term), own, false, true},
		"this leader has just stored its commit":    {unconfirmedAt(stored, term), other, true, true},
		"another engine made the stored commit":     {unconfirmedAt(stored, term), other, false, false},
		"it is ahead, and its commit is not stored": {unconfirmedAt(stored+1, term), own, false, false},
		"it is behind":                           {confirmedAt(stored-1, term), other, false, false},
		"the store has moved on from its commit": {unconfirmedAt(stored-1, term), other, true, false},
	} {
		if got := mayKeep(c.claim, &store.Graph{Version: stored, Epoch: c.storedEpoch}, own, c.finished); got != c.want {
			t.Errorf("%s: mayKeep is %v, want %v", name, got, c.want)
		}
	}
}

package store

import (
	"bytes"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"
)

// sharedCommit has three events, and the answers of some clients. Those are too long for one piece.
func sharedCommit(t *testing.T, g *Graph) (*Commit, *Replies) {
	t.Helper()
	replies := &Replies{Clients: []string{"first", "second", "third"}}
	for i, client := range replies.Clients {
		response := bytes.Repeat([]byte(client), i*pieceBytes/4)
		replies.Answers = append(replies.Answers, &Answer{Sequence: uint64(i + 1), Given: 9, Response: response, Digest: []byte(client)})
	}
	encoded, err := proto.Marshal(replies)
	check(t, err)
	c := eventful(t, g, 3, 1<<20)
	c.Client, c.Replies, c.Epoch = "", encoded, 77
	return c, replies
}

func TestSharedCommitStoresEachAnswerAndItsEpoch(t *testing.T) {
	whole, cut := newReplica(t), newReplica(t)
	check(t, whole.load(triangle("g")))
	check(t, cut.load(triangle("g")))
	commit, replies := sharedCommit(t, whole.Graph("g"))
	check(t, whole.propose(&Command_Commit{commit}))
	for piece := range commit.Pieces() {
		if size := proto.Size(piece); size > pieceBytes+100 {
			t.Errorf("a piece has %d bytes", size)
		}
		check(t, cut.commit(piece))
	}
	cut.settleAll("g")
	whole.indexers.Wait()
	cut.indexers.Wait()
	if !slices.Equal(cut.entries(appliedKey+1), whole.entries(appliedKey+1)) {
		t.Errorf("the stores differ; the graphs are %v and %v", cut.Graph("g"), whole.Graph("g"))
	}

	view := whole.View(whole.Graph("g"))
	defer view.Release()
	for i, client := range replies.Clients {
		if answer, err := view.Answer(client); err != nil || !proto.Equal(answer, replies.Answers[i]) {
			t.Errorf("the client %s has the answer numbered %d, %v", client, answer.GetSequence(), err)
		}
	}
	if answer, err := view.Answer(""); answer != nil || err != nil {
		t.Errorf("the events are stored as an answer: %v, %v", answer, err)
	}
	if events, err := view.Events(1); len(events) != 3 || err != nil || whole.Graph("g").Epoch != 77 {
		t.Errorf("the graph %v has the events %v, %v", whole.Graph("g"), events, err)
	}
}

// A leader would otherwise take the commit for that of the engine before.
func TestCommitWithoutAnEpochClearsTheLast(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	for _, epoch := range []uint64{5, 0} {
		commit := growth(r.Graph("g"))
		commit.Epoch = epoch
		check(t, r.propose(&Command_Commit{commit}))
		if got := r.Graph("g").Epoch; got != epoch {
			t.Errorf("the graph has the epoch %d, want %d", got, epoch)
		}
	}
}

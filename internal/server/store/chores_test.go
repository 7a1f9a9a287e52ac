package store

import (
	"strconv"
	"testing"

	"google.golang.org/protobuf/proto"
)

func (r *replica) answer(client string, given int64) {
	r.t.Helper()
	g := r.Graph("g")
	check(r.t, r.propose(&Command_Commit{&Commit{Id: g.Id, Version: g.Version, Progress: g.Progress, Client: client, Answer: &Answer{Given: given}}}))
}

func TestOldAnswersAreForgottenInBoundedEntries(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	r.answer("recent", 100)
	keys := r.keys()
	for i := range mostForgotten + 1 {
		r.answer(strconv.Itoa(i), 99)
	}
	var sizes []int
	check(t, r.ForgetAnswers(r.Graph("g"), 100, func(command *Command) error {
		r.answer("0", 101) // it has come back since the leader looked
		sizes = append(sizes, len(command.GetForget().Clients))
		return r.commit(command)
	}))
	if len(sizes) != 2 || sizes[0] != mostForgotten || r.keys() != keys+1 {
		t.Errorf("entries for %v clients leave %d answers, want 2", sizes, r.keys()-keys+1)
	}
}

func TestBuildIsNotedUntilItEnds(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	before, note := r.Graph("g"), &Build{Id: "g", Nodes: []*Builder{{Id: "n", Boot: 3}}, Version: r.Graph("g").Version}
	check(t, r.commit(note.Command()))
	r.save()
	r.restart()
	if g := r.Graph("g"); !proto.Equal(g.UnfinishedBuild(), note) || g.Version != before.Version {
		t.Errorf("during the build the graph is %v", g)
	}
	check(t, r.commit((&Build{Id: "g"}).Command()))
	check(t, r.commit((&Build{Id: "gone", Nodes: note.Nodes}).Command()))
	if g := r.Graph("g"); !proto.Equal(g, before) || len(r.Graphs()) != 1 {
		t.Errorf("after it the graphs are %v", r.Graphs())
	}
	check(t, r.commit(note.Command()))
	check(t, r.propose(&Command_Commit{growth(r.Graph("g"))}))
	if note := r.Graph("g").UnfinishedBuild(); note != nil {
		t.Errorf("after a commit the note is %v", note)
	}
}

// A node of data format 1 sees only the kind, and stops if there is none.
func TestChoreIsADropOfNoGraphOnTheWire(t *testing.T) {
	encoded, err := proto.Marshal((&Build{Id: "g"}).Command())
	check(t, err)
	var command Command
	check(t, proto.Unmarshal(encoded, &command))
	if drop, ok := command.Kind.(*Command_Drop); !ok || drop.Drop != "" {
		t.Errorf("its kind is %#v", command.Kind)
	}
}

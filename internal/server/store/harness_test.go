package store

import (
	"bytes"
	"log/slog"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// replica is a store with the log that Raft would keep for it.
type replica struct {
	*Store
	t   *testing.T
	dir string
	log [][]byte // entry i has index i+1
}

func newReplica(t *testing.T) *replica {
	t.Helper()
	r := &replica{t: t, dir: t.TempDir()}
	r.open()
	t.Cleanup(r.close)
	return r
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r *replica) open() {
	r.t.Helper()
	var err error
	r.Store, err = Open(r.dir, slog.New(slog.DiscardHandler))
	check(r.t, err)
}

// close fails the test if an iterator or a snapshot has leaked.
func (r *replica) close() {
	r.t.Helper()
	if s := r.Store; s != nil {
		r.Store = nil
		check(r.t, s.Close())
	}
}

// restart loses what has not been flushed, and replays the whole log.
func (r *replica) restart() {
	r.t.Helper()
	r.close()
	r.open()
	for i := range r.log {
		_ = r.play(i) // a refusal was seen the first time
	}
}

func (r *replica) play(i int) (refusal error) {
	r.t.Helper()
	command := new(Command)
	check(r.t, proto.Unmarshal(r.log[i], command))
	refusal, failure := r.Apply(uint64(i+1), command)
	check(r.t, failure)
	return refusal
}

func (r *replica) propose(kind isCommand_Kind) (refusal error) {
	r.t.Helper()
	return r.commit(&Command{Kind: kind})
}

func (r *replica) commit(command *Command) (refusal error) {
	r.t.Helper()
	entry, err := proto.Marshal(command)
	check(r.t, err)
	r.log = append(r.log, entry)
	return r.play(len(r.log) - 1)
}

func (r *replica) load(part *wire.LoadRequest) (refusal error) {
	r.t.Helper()
	if err := CheckPart(part); err != nil {
		return err
	}
	return r.commit(&Command{Kind: &Command_Load{part}, Digest: wire.Digest(part)})
}

func (r *replica) save() []byte {
	r.t.Helper()
	snapshot := r.Snapshot()
	defer snapshot.Close()
	var saved bytes.Buffer
	check(r.t, snapshot.Save(&saved))
	return saved.Bytes()
}

func (r *replica) export() (parts []*wire.LoadRequest) {
	r.t.Helper()
	snapshot := r.Snapshot()
	defer snapshot.Close()
	check(r.t, snapshot.Export(nil, func(part *wire.LoadRequest) error {
		parts = append(parts, part)
		return nil
	}))
	return parts
}

// keys counts the keys, but for that of the applied index.
func (r *replica) keys() (n int) {
	r.t.Helper()
	r.indexers.Wait()
	check(r.t, each(r.db, []byte{appliedKey + 1}, nil, func(_, _ []byte) error { n++; return nil }))
	return n
}

func (r *replica) rows(id string) (rows []model.Row) {
	r.t.Helper()
	view := r.View(r.Graph(id))
	defer view.Release()
	check(r.t, view.Rows(func(row model.Row) error { rows = append(rows, row); return nil }))
	return rows
}

// triangle is a whole load, whose id is its name.
func triangle(name string) *wire.LoadRequest {
	return &wire.LoadRequest{
		Graph: name, Id: name, Last: true, Vertices: []string{"a", "b", "c"},
		U: []uint32{0, 1, 2}, V: []uint32{1, 2, 0}, W: []float64{1, 2, 3},
	}
}

package client

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/backup"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// olderNode ignores the names in a BackupRequest, as nodes of earlier releases do.
type olderNode struct {
	wire.UnimplementedKmstHandler
	// The two differ if a graph is dropped between a List and a Backup.
	listed, exported []string

	mu     sync.Mutex
	loaded []string // as partText gives them
}

// twoParts are those of a graph whose vertices show which graph it was at first.
func twoParts(name string) []*wire.LoadRequest {
	return []*wire.LoadRequest{
		{Graph: name, Vertices: []string{name + "0"}},
		{Graph: name, Vertices: []string{name + "1"}, Part: 1, Last: true},
	}
}

func partText(part *wire.LoadRequest) string { return part.Graph + ":" + part.Vertices[0] }

func (n *olderNode) List(context.Context, *wire.ListRequest) (*wire.ListResponse, error) {
	response := new(wire.ListResponse)
	for _, name := range n.listed {
		response.Graphs = append(response.Graphs, &wire.GraphInfo{Graph: name})
	}
	return response, nil
}

func (n *olderNode) Backup(_ context.Context, _ *wire.BackupRequest, stream *connect.ServerStream[wire.LoadRequest]) error {
	for _, name := range n.exported {
		for _, part := range twoParts(name) {
			if err := stream.Send(part); err != nil {
				return err
			}
		}
	}
	return nil
}

func (n *olderNode) Load(_ context.Context, part *wire.LoadRequest) (*wire.LoadResponse, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.loaded = append(n.loaded, partText(part))
	return &wire.LoadResponse{Id: part.Id}, nil
}

func (n *olderNode) loadedParts() string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return strings.Join(n.loaded, " ")
}

func (n *olderNode) connect(t *testing.T) *Client {
	t.Helper()
	return clientOf(t, time.Minute, n)
}

func partsOf(file *bytes.Buffer) (string, error) {
	var parts []string
	err := backup.Read(file, func(part *wire.LoadRequest) error {
		parts = append(parts, partText(part))
		return nil
	})
	return strings.Join(parts, " "), err
}

func TestBackupFiltersWhatAnOlderNodeSends(t *testing.T) {
	all := []string{"a", "b", "c"}
	c := (&olderNode{listed: all, exported: all}).connect(t)
	for names, want := range map[string]string{
		"":      "a:a0 a:a1 b:b0 b:b1 c:c0 c:c1",
		"b":     "b:b0 b:b1",
		"c a c": "a:a0 a:a1 c:c0 c:c1",
	} {
		var file bytes.Buffer
		written, err := c.Backup(t.Context(), &file, strings.Fields(names))
		got, readErr := partsOf(&file)
		if err != nil || readErr != nil || got != want || 2*len(written) != len(strings.Fields(want)) {
			t.Errorf("a backup of %q has %q, not %q; it returned %v and %v, and reading it %v", names, got, want, written, err, readErr)
		}
	}
}

func TestBackupOfAMissingGraph(t *testing.T) {
	c := (&olderNode{listed: []string{"a", "dropped"}, exported: []string{"a"}}).connect(t)
	for name, want := range map[string]string{
		"x":       `no such graph: "x"; the deployment has "a", "dropped"`,
		"dropped": `no such graph: "dropped", dropped as the backup began`,
	} {
		var file bytes.Buffer
		if _, err := c.Backup(t.Context(), &file, []string{"a", name}); !errors.Is(err, model.ErrNoGraph) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
		if parts, err := partsOf(&file); err == nil {
			t.Errorf("the failed backup of %q can be read, and has %q", name, parts)
		}
	}
}

func TestRestoreChoosesAndRenames(t *testing.T) {
	for _, c := range []struct {
		saved, stored, names, newName string
		loaded, created               string
		cause                         error
		message                       string
	}{
		{saved: "a b", loaded: "a:a0 a:a1 b:b0 b:b1", created: "a b"},
		{saved: "a b c", stored: "a c", names: "b", loaded: "b:b0 b:b1", created: "b"},
		{saved: "a b c", stored: "b", names: "c a", loaded: "a:a0 a:a1 c:c0 c:c1", created: "a c"},
		{saved: "a b c", stored: "b", names: "b", newName: "c", loaded: "c:b0 c:b1", created: "c"},
		{saved: "a", stored: "a", newName: "z", loaded: "z:a0 z:a1", created: "z"},
		{stored: "a"},

		{saved: "a b", names: "a x y", cause: model.ErrNoGraph, message: `"x", "y"; the backup has "a", "b"`},
		{names: "a", cause: model.ErrNoGraph, message: "the backup has no graphs"},
		{saved: "a b c", stored: "b c d", cause: model.ErrGraphExists, message: `: "b", "c" (not taken: "a")`},
		{saved: "a b", stored: "z", names: "a", newName: "z", cause: model.ErrGraphExists, message: `: "z"`},
		{saved: "a b", newName: "z", cause: model.ErrInvalid, message: `one graph to be chosen; the backup has "a", "b"`},
		{saved: "a b", names: "a b", newName: "z", cause: model.ErrInvalid, message: "one graph"},
		{newName: "z", cause: model.ErrInvalid, message: "the backup has no graphs"},
		{saved: "a", newName: "y z", cause: model.ErrInvalid, message: "letters, digits"},
	} {
		t.Run(fmt.Sprintf("%q of %q as %q beside %q", c.names, c.saved, c.newName, c.stored), func(t *testing.T) {
			node := &olderNode{listed: strings.Fields(c.stored), exported: strings.Fields(c.saved)}
			client := node.connect(t)
			var file bytes.Buffer
			if _, err := client.Backup(t.Context(), &file, nil); err != nil {
				t.Fatal(err)
			}
			created, err := client.Restore(t.Context(), bytes.NewReader(file.Bytes()), strings.Fields(c.names), c.newName)
			if !errors.Is(err, c.cause) || err != nil && !strings.Contains(err.Error(), c.message) {
				t.Errorf("got the error %v, want %v and %s", err, c.cause, c.message)
			}
			if got := contents(created).names(); node.loadedParts() != c.loaded || !slices.Equal(got, strings.Fields(c.created)) {
				t.Errorf("loaded %q and returned %q, want %q and %q", node.loadedParts(), got, c.loaded, c.created)
			}
		})
	}
}

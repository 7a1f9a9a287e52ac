package node

import (
	"bytes"
	"errors"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// FuzzApply takes a request as far as the queue. The target of the same name in package owner runs requests.
func FuzzApply(f *testing.F) {
	for i, ops := range []string{
		`{"weight":{}},{"advance":1},{"next":{}},{"bottleneck":{"u":"a","v":"b"}},{"advance":"Infinity"},{"forest":{}}`,
		`{"weight":{}},{"next":{}},{"bottleneck":{"u":"a","v":"b"}},{"forest":{}}`, `{"forest":{}},{"weight":{}},{"vertex":"z"}`,
		`{"add":{"u":"c","v":"a","w":1e308}}`, `{"set":{"u":"a","v":"b","w":-0.0}}`, `{"del":{"u":"a","v":"b"}}`, `{"delvertex":"a"}`,
		`{"vertex":"z"}`, `{"advance":1}`, `{"advance":"NaN"}`, `{}`, ``,
	} {
		for _, client := range []string{"", "c", "not a label"} {
			text, request := []byte(`{"client":"`+client+`","ops":[`+ops+`]}`), new(wire.ApplyRequest)
			if err := strictJSON("json").Unmarshal(text, request); err != nil {
				f.Fatal(err)
			}
			request.Quiet, request.Advancing = i%2 == 1, i%3 == 1
			encoded, err := proto.Marshal(request)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(text, true)
			f.Add(encoded, false)
		}
	}
	f.Fuzz(func(t *testing.T, body []byte, json bool) {
		request := new(wire.ApplyRequest)
		if json && strictJSON("json").Unmarshal(body, request) != nil || !json && proto.Unmarshal(body, request) != nil {
			return
		}
		sent := &wire.ApplyRequest{Ops: request.Ops, Quiet: request.Quiet, Advancing: request.Advancing}
		c, err := newCall(request)
		if err == nil {
			checkCall(t, c, sent)
		} else if !errors.Is(err, model.ErrInvalid) && !errors.Is(err, model.ErrLimit) {
			t.Errorf("%q has no cause that a client knows", err)
		}
	})
}

// checkCall is given those fields of the request that tell it from another, as they were sent.
func checkCall(t *testing.T, c *call, sent *wire.ApplyRequest) {
	t.Helper()
	if _, err := proto.Marshal(c.Call); err != nil {
		t.Fatalf("the call cannot be sent to an owner: %v", err)
	}
	kept := len(c.Request.Ops)
	if kept != len(c.ops) || kept < len(sent.Ops) && (c.Commit || kept == 0) {
		t.Fatalf("of %d operations, the leader keeps %d and the owner gets %d", len(sent.Ops), len(c.ops), kept)
	}
	// The digest must be that of earlier releases, or a request repeated across an upgrade would be refused.
	digest := wire.Digest(sent)
	if c.Commit && c.Request.Client != "" && !bytes.Equal(c.Digest, digest) {
		t.Errorf("the digest is %x, want %x", c.Digest, digest)
	}
	if !c.Commit && changesAGraph(t, c.Request.Ops) {
		t.Errorf("%v changes a graph without a commit", c.Request.Ops)
	}
}

func changesAGraph(t *testing.T, ops []*wire.Op) bool {
	t.Helper()
	g := oracle.New(0)
	if err := g.Edge(model.Edge{Name: model.Name{U: "a", V: "b"}, W: 1}); err != nil {
		t.Fatal(err)
	}
	before := g.Clone()
	return slices.ContainsFunc(ops, func(op *wire.Op) bool {
		_, err := g.Apply(op.Model())
		return err == nil && !g.Equal(before)
	})
}

func FuzzSplitAddress(f *testing.F) {
	for _, address := range []string{"", ":1", "a:007", "[::1]:65532", "a:65533", "a:65537", "a:0", "a:+1", "::1:1", strings.Repeat("h", longestHost+1) + ":1"} {
		f.Add(address)
	}
	f.Fuzz(func(t *testing.T, address string) {
		wantHost, digits, _ := net.SplitHostPort(address)
		wantPort, _ := strconv.Atoi(digits)
		valid := strings.Trim(digits, "0123456789") == "" && wantPort >= 1 && wantPort <= 65532 && len(wantHost) <= longestHost
		host, first, err := splitAddress("--listen", address)
		if !valid {
			if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), "--listen: "+model.Quote(address)) {
				t.Errorf("%q gives %v, want a refusal that names it and its flag", address, err)
			}
			return
		}
		if err != nil || host != wantHost || int(first) != wantPort {
			t.Fatalf("%q gives %q, %d and %v", address, host, first, err)
		}
		seed, err := gossipAddress(address)
		seedHost, seedPort, _ := net.SplitHostPort(seed)
		if (err != nil) != (host == "") || seedHost != host || seedPort != strconv.Itoa(wantPort+1) {
			t.Errorf("%q gives the seed %q and %v", address, seed, err)
		}
	})
}

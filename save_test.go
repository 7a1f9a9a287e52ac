package kmst_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

var keyedForest = kmst.Forest{Edges: []kmst.Edge{{U: "a", V: "b", Key: "ferry", W: 1}}}

func TestSaveIsCSVByDefault(t *testing.T) {
	for _, source := range []*kmst.Source{nil, kmst.FromEdges(slices.Values(keyedForest.Edges))} {
		var got strings.Builder
		err := keyedForest.Save(&got, kmst.SaveOptions{Source: source})
		if want := "source,target,weight,key\na,b,1,ferry\n"; err != nil || got.String() != want {
			t.Errorf("got %q, %v; want %q", &got, err, want)
		}
	}
}

func TestSaveWritesNothingIfItFails(t *testing.T) {
	var got strings.Builder
	for _, opts := range []kmst.SaveOptions{{Format: "png"}, {Source: kmst.FromEdges(slices.Values(triangle[1:]))}} {
		if err := keyedForest.Save(&got, opts); !errors.Is(err, kmst.ErrInvalid) {
			t.Errorf("%+v: got %v, want ErrInvalid", opts, err)
		}
	}
	changed := kmst.FromReader(strings.NewReader("a b 2\n"), "roads.txt", kmst.ReadOptions{})
	err := keyedForest.Save(&got, kmst.SaveOptions{Source: changed})
	if placed, ok := errors.AsType[*kmst.ParseError](err); !ok || placed.File != "roads.txt" {
		t.Errorf("got %v, want an error about roads.txt", err)
	}
	if got.Len() > 0 {
		t.Errorf("%q was written", &got)
	}
}

// Save reads the edges under another type, whose fields must lie in the same order.
func TestSaveKeepsEveryFieldInItsPlace(t *testing.T) {
	var got strings.Builder
	err := kmst.Forest{Edges: []kmst.Edge{{U: "u", V: "v", Key: "k", W: 1, Slope: 2}, {U: "x", V: "y", W: 3, Slope: 4}}}.Save(&got, kmst.SaveOptions{})
	if want := "source,target,weight,slope,key\nu,v,1,2,k\nx,y,3,4,\n"; err != nil || got.String() != want {
		t.Errorf("got %q, %v; want %q", &got, err, want)
	}
}

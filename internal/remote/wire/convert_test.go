package wire

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

// travel returns a message as it arrives in each encoding.
func travel[M proto.Message](t *testing.T, m M) [2]M {
	t.Helper()
	arrived := [2]M{m.ProtoReflect().New().Interface().(M), m.ProtoReflect().New().Interface().(M)}
	binary, err := proto.Marshal(m)
	if err != nil || proto.Unmarshal(binary, arrived[0]) != nil || protojson.Unmarshal([]byte(protojson.Format(m)), arrived[1]) != nil {
		t.Fatalf("%v cannot travel: %v", m, err)
	}
	return arrived
}

var (
	name = model.Name{U: "a", V: "Zürich", Key: "k"}
	edge = model.Edge{Name: name, W: 0.1, Slope: -5e-324}
)

func TestOpsTravel(t *testing.T) {
	on := func(n model.Name) model.Edge { return model.Edge{Name: n} }
	for _, op := range []model.Op{
		{},
		{Kind: model.OpAdd, Edge: edge},
		{Kind: model.OpSet, Edge: edge},
		{Kind: model.OpDelete, Edge: on(name)},
		{Kind: model.OpAddVertex, Edge: on(model.Name{U: "a"})},
		{Kind: model.OpAddVertex},
		{Kind: model.OpDeleteVertex, Edge: on(model.Name{U: "a"})},
		{Kind: model.OpAdvance},
		{Kind: model.OpAdvance, T: math.Inf(1)},
		{Kind: model.OpWeight},
		{Kind: model.OpForest},
		{Kind: model.OpNext},
		{Kind: model.OpBottleneck, Edge: on(model.Name{U: "a", V: "b"})},
	} {
		for _, arrived := range travel(t, FromOp(&op)) {
			if got := arrived.Model(); got != op {
				t.Errorf("%+v arrives as %+v", op, got)
			}
		}
	}
}

func TestRecordsTravelUnderTheirNames(t *testing.T) {
	names := []model.Name{name, {U: "b", V: "c"}}
	for kind, record := range map[string]model.Record{
		"SWAP":       {Kind: model.RecordSwap, Op: 3, T: 0.1, Out: names[:1], In: names[1:], Weight: math.Inf(-1)},
		"CHANGE":     {Kind: model.RecordChange, Out: names},
		"WEIGHT":     {Kind: model.RecordWeight, T: -1, Weight: 2, Slope: 3, Components: 4},
		"FOREST":     {Kind: model.RecordForest, Edges: []model.Edge{edge}},
		"NEXT":       {Kind: model.RecordNext},
		"BOTTLENECK": {Kind: model.RecordBottleneck, In: names[:1], Weight: 1},
	} {
		for _, arrived := range travel(t, FromRecord(&record)) {
			if !reflect.DeepEqual(arrived.Model(), record) || arrived.Type.String() != "TYPE_"+kind || arrived.Event() != (kind == "SWAP" || kind == "CHANGE") {
				t.Errorf("%s: %+v arrives as %v", kind, record, arrived)
			}
		}
	}
}

func TestCheckLabel(t *testing.T) {
	for text, ok := range map[string]bool{
		"": true, "Roads-2.v_1": true, strings.Repeat("a", 128): true,
		strings.Repeat("a", 129): false, "a b": false, "a/b": false, "a\n": false, "é": false,
	} {
		if err := CheckLabel("name", text); (err == nil) != ok {
			t.Errorf("%q: %v", text, err)
		}
	}
}

package wire

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

// randomRecord favours the values that a field leaves out, and the lengths at which a message's own takes another byte.
func randomRecord(r *rand.Rand) *model.Record {
	numbers := []float64{0, math.Copysign(0, -1), 1.5, math.Inf(1), math.Inf(-1), math.NaN(), math.SmallestNonzeroFloat64, -math.MaxFloat64}
	number := func() float64 { return numbers[r.IntN(len(numbers))] }
	count := func() int { return []int{0, 1, 127, 128, math.MaxInt32}[r.IntN(5)] }
	text := func() string { return strings.Repeat("n", []int{0, 0, 1, 110, 16370}[r.IntN(5)]+r.IntN(2)*r.IntN(20)) }
	name := func() model.Name { return model.Name{U: text(), V: text(), Key: text()} }
	record := &model.Record{Kind: model.RecordKind(r.IntN(7)), Op: count(), T: number(), Weight: number(), Slope: number(), Components: count()}
	for range r.IntN(3) {
		record.Out = append(record.Out, name())
	}
	for range r.IntN(3) {
		record.In = append(record.In, name())
	}
	for range r.IntN(3) {
		record.Edges = append(record.Edges, model.Edge{Name: name(), W: number(), Slope: number()})
	}
	return record
}

func checkAppended(t *testing.T, seed uint64, records ...*model.Record) {
	t.Helper()
	var got []byte
	response := new(ApplyResponse)
	for _, record := range records {
		got = AppendRecord(got, record)
		response.Records = append(response.Records, FromRecord(record))
	}
	want, err := proto.Marshal(response)
	if err != nil || !bytes.Equal(got, want) {
		t.Fatalf("seed %d: the records take %d bytes, want %d others, %v", seed, len(got), len(want), err)
	}
}

func TestAppendRecordWritesWhatMarshalDoes(t *testing.T) {
	longest := strings.Repeat("é", model.MaxName/2)
	checkAppended(t, 0, new(model.Record), &model.Record{In: []model.Name{{}, {U: longest, V: longest, Key: longest}}})
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 0))
		checkAppended(t, seed, randomRecord(r), randomRecord(r))
	}
}

package text

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/model"
)

// integerList keeps the edges that it is given.
type integerList struct {
	model.Sink
	edges []model.Edge
}

func (l *integerList) IntegerEdges(edges []model.IntegerEdge) error {
	for _, e := range edges {
		l.edges = append(l.edges, model.Edge{Name: model.Name{U: strconv.Itoa(int(e.U)), V: strconv.Itoa(int(e.V))}, W: e.W, Slope: e.Slope})
	}
	return nil
}

// describeLines says what each line is, by the full parser and perhaps by the short cut. It also counts those that the short cut has read.
func describeLines(t *testing.T, r io.Reader, shortCut bool) (described []string, taken int) {
	t.Helper()
	lines, integers, fields := newLineReader(r), new(IntegerRows), 0
	for {
		if shortCut {
			list := new(integerList)
			rows, more, err := integers.Read(lines, list)
			if err != nil || rows != len(list.edges) {
				t.Fatalf("%d edges are counted as %d, with the error %v", len(list.edges), rows, err)
			}
			for i, e := range list.edges {
				described = append(described, fmt.Sprint(lines.Number()-rows+i+1, e))
			}
			taken, fields = taken+rows, fields+more
		}
		line, err := lines.Next()
		if err != nil && !IsLineFault(err) {
			return append(described, fmt.Sprint(fields, " fields")), taken
		}
		var e model.Edge
		split, err := SplitFields(nil, line)
		fields += len(split)
		if err != nil || len(split) < 3 || len(split) > 4 || ParseEdge(&e, split) != nil {
			described = append(described, fmt.Sprint(lines.Number(), strconv.Quote(line)))
		} else {
			described = append(described, fmt.Sprint(lines.Number(), e))
		}
	}
}

func TestIntegerRowsAreThoseOfTheFullParser(t *testing.T) {
	usual := []string{"0", "7", "42", "1234567", "12345678"}
	unusual := []string{"007", "00", "123456789", "-1", "+1", "-2.5", "0.123456789012", "1e3", "1.5e-07", "1e999", "nan", "0x10", "1_0", `"1"`, "0.000123456789012345678", "1.", "7a", "#", "é", "", "key=1"}
	for seed := range uint64(8) {
		r := rand.New(rand.NewPCG(seed, 0))
		pick := func(usual, unusual []string) string {
			if r.IntN(10+int(seed%2)*2000) == 0 {
				return unusual[r.IntN(len(unusual))]
			}
			return usual[r.IntN(len(usual))]
		}
		var file strings.Builder
		for range 2000 + seed%2*15_000 {
			file.WriteString(pick(usual, unusual))
			for range 2 + r.IntN(2) {
				file.WriteString(pick([]string{" ", "\t"}, []string{"  ", "\n", ",", " 5 "}) + pick(usual, unusual))
			}
			file.WriteString(pick([]string{"\n"}, []string{"\r\n", " \n", "\n\n"}))
		}
		content := strings.TrimSuffix(file.String(), "\n")
		want, _ := describeLines(t, strings.NewReader(content), false)
		if got, _ := describeLines(t, strings.NewReader(content), true); !slices.Equal(got, want) {
			t.Errorf("seed %d: the short cut reads other rows", seed)
		}
		got, taken := describeLines(t, iotest.OneByteReader(strings.NewReader(content)), true)
		if !slices.Equal(got, want) || taken < len(want)/3 {
			t.Errorf("seed %d: byte by byte, the short cut reads other rows, or only %d of %d", seed, taken, len(want))
		}
	}
}

package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

// samples returns the contents of the files that match, by path. Patterns start at the module's root.
func samples(f *testing.F, patterns ...string) map[string]string {
	f.Helper()
	files := map[string]string{}
	for _, pattern := range patterns {
		paths, err := filepath.Glob(filepath.Join("..", "..", "..", pattern))
		if err != nil || len(paths) == 0 {
			f.Fatalf("no files match %s: %v", pattern, err)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			files[path] = string(text)
		}
	}
	return files
}

// checkPlace allows for line 0, which is the file as a whole.
func checkPlace(t *testing.T, err error, file, in string) {
	t.Helper()
	text, _ := io.ReadAll(&unpacker{source: strings.NewReader(in)})
	lines := 1 + bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r"))
	at, ok := errors.AsType[*Error](err)
	if !ok || at.Line < 0 || at.Line > lines || !strings.HasPrefix(err.Error(), file+":") {
		t.Fatalf("%q names no place in the %d lines of %q", err, lines, file)
	}
}

func FuzzGraphRoundTrip(f *testing.F) {
	for path, in := range samples(f, "examples/*.csv", "testdata/cases/*.graph") {
		f.Add(in, filepath.Base(path), "", "", "", "", "")
	}
	names := []string{"-", "g.csv", "g.tsv", "g_net.tntp", "g.gz"}
	for i, c := range allGraphCases() {
		f.Add(c.in, names[i%len(names)], c.opts.Source, c.opts.Target, c.opts.Weight, c.opts.Slope, c.opts.EndWeight)
	}
	f.Fuzz(func(t *testing.T, in, file, source, target, weight, slope, end string) {
		opts := Options{Source: source, Target: target, Weight: weight, Slope: slope, EndWeight: end}
		// The limit keeps a header from declaring millions of vertices.
		got, renamed, again := newRecorder(), newRecorder(), newRecorder()
		got.limit, renamed.limit = 1000, 1000
		err := ReadGraph(strings.NewReader(in), file, opts, got)
		if other := ReadGraph(strings.NewReader(in), "g", opts, renamed); (other == nil) != (err == nil) || !slices.Equal(got.edges, renamed.edges) {
			t.Fatalf("the name matters: %v and %v, but as g %v and %v", got.edges, err, renamed.edges, other)
		}
		if err != nil {
			checkPlace(t, err, file, in)
			return
		}
		// A first row of plain names keeps the others from being taken for a header.
		first := model.Edge{Name: model.Name{U: "0", V: "1"}, W: 1}
		want := append([]model.Edge{first}, got.edges...)
		var list []byte
		for _, e := range want {
			list = fmt.Appendf(list, "%s %s %v %v", AppendName(nil, e.U), AppendName(nil, e.V), e.W, e.Slope)
			list = append(appendKey(list, e.Key), '\n')
		}
		if err := ReadGraph(strings.NewReader(string(list)), file, Options{}, again); err != nil || !slices.Equal(again.edges, want) {
			t.Fatalf("%q reads as %v and %v, want %v", list, again.edges, err, want)
		}
	})
}

func appendKey(line []byte, key string) []byte {
	if key == "" {
		return line
	}
	return AppendName(append(line, " key="...), key)
}

func spell(op model.Op) string {
	v := verbs[slices.IndexFunc(verbs[:], func(v verb) bool { return v.kind == op.Kind })]
	line := []byte(v.word)
	for _, name := range []string{op.U, op.V}[:v.names] {
		line = AppendName(append(line, ' '), name)
	}
	numbers := []float64{op.W, op.Slope}
	if op.Kind == model.OpAdvance {
		numbers[0] = op.T
	}
	for _, x := range numbers[:v.maxNumbers] {
		line = fmt.Appendf(line, " %v", x)
	}
	return string(appendKey(line, op.Key))
}

func FuzzOpsRoundTrip(f *testing.F) {
	for _, in := range samples(f, "examples/*.ops", "testdata/cases/*.ops") {
		f.Add(in)
	}
	for in := range goodOps {
		f.Add(in)
	}
	for in := range badOps {
		f.Add(in + "\nnext")
	}
	f.Fuzz(func(t *testing.T, in string) {
		var want []string
		var text strings.Builder
		for ops, before := newOpReader(strings.NewReader(in)), 0; ; {
			op, line, err := ops.Next()
			if errors.Is(err, io.EOF) {
				break
			} else if line <= before {
				t.Fatalf("line %d follows line %d", line, before)
			}
			if before = line; err != nil {
				checkPlace(t, err, "ops", in)
				continue
			}
			want = append(want, fmt.Sprint(len(want)+1, op))
			text.WriteString(spell(op) + "\n")
		}
		if got := readOps(t, strings.NewReader(text.String())); !slices.Equal(got, want) {
			t.Fatalf("%q reads as %q, want %q", text.String(), got, want)
		}
	})
}

var (
	decimalSyntax  = regexp.MustCompile(`^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?(\d+))?$`)
	infinitySyntax = regexp.MustCompile(`^\+?(?i:inf|infinity)$`)
)

// nearest rounds the exact value of a decimal number.
func nearest(s string) (x float64, ok bool) {
	plain := strings.Replace(s, typesetMinus, "-", 1)
	match := decimalSyntax.FindStringSubmatch(plain)
	if match == nil || len(s) > maxNumberBytes || strings.Index(s, typesetMinus) > 0 {
		return 0, false
	}
	if len(match[1]) > 4 { // math/big would write out the power of ten
		x, _ = strconv.ParseFloat(plain, 64)
		return x, isFinite(x)
	}
	exact, _ := new(big.Rat).SetString(plain)
	if x, _ = exact.Float64(); plain[0] == '-' {
		x = math.Copysign(x, -1)
	}
	return x, isFinite(x)
}

func FuzzNumbers(f *testing.F) {
	for _, s := range []string{
		"", "-0", "+1.", ".5", "-.", "−2.5", "1e−3", "999999999999999", "0.000000000000000001", "9007199254740993", "2.4703282292062328e-324",
		"1.7976931348623159e308", "0e99999", "0x1p2", "1_0", "1,5", "nan", "+Inf", "-inf", "INFINITY", "1" + strings.Repeat("0", 790) + "e-790",
	} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		want, ok := nearest(s)
		expect := func(parser string, got float64, err error) {
			if (err == nil) != ok || ok && math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%s of %q: %v and %v, want %v and valid %t", parser, s, got, err, want, ok)
			}
		}
		got, err := ParseNumber(s)
		if expect("ParseNumber", got, err); err != nil && !strings.Contains(err.Error(), show(s)) {
			t.Errorf("%q does not show %q", err, s)
		}
		if !strings.Contains(s, ",") {
			got, err = parseNumber(strings.ReplaceAll(s, ".", ","), ',')
			expect("the comma form", got, err)
		}
		if infinitySyntax.MatchString(s) {
			want, ok = math.Inf(1), true
		}
		got, err = ParseTime(s)
		expect("ParseTime", got, err)
	})
}

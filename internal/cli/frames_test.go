package cli

import (
	"maps"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

const (
	commute = "../../examples/commute.csv"
	hikers  = "../../examples/hikers.csv"
)

// frameRecord has the fields that the cases of series and track have. Pointers tell null from zero.
type frameRecord struct {
	Type                        string
	T                           float64
	Weight, Longest             *float64
	Vertices, Components, Swaps int
	Edges, Out, In              [][]string
}

func TestFrameCases(t *testing.T) {
	paths, err := filepath.Glob("testdata/frames/*.csv")
	if err != nil || len(paths) == 0 {
		t.Fatalf("there are no cases: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			command, _, _ := strings.Cut(filepath.Base(path), "-")
			text := output(t, "", command, path, "--forest", "--json")
			got, want := lines(text)[1:], lines(readFile(t, strings.TrimSuffix(path, "csv")+"jsonl"))
			for i := range min(len(got), len(want)) {
				if !agree(decode[frameRecord](t, got[i]), decode[frameRecord](t, want[i])) {
					t.Fatalf("record %d is\n%swant\n%s", i+1, got[i], want[i])
				}
			}
			if len(got) != len(want) {
				t.Fatalf("got %d records, want %d", len(got), len(want))
			}
			if command == "series" && output(t, "", command, path, "--forest", "--json", "--cluster-size", "2", "--batch", "1") != text {
				t.Error("the cluster size or the batch changes the output")
			}
		})
	}
}

// agree allows what the contract does, where frames are at least one unit apart. A case has the first float64 time of each swap.
func agree(got, want frameRecord) bool {
	near := func(a, b *float64) bool {
		return a == b || a != nil && b != nil && math.Abs(*a-*b) <= 1e-12*math.Abs(*b)
	}
	if got.Type == "swap" && want.T <= got.T && got.T <= want.T+1e-12 {
		got.T = want.T
	}
	if near(got.Weight, want.Weight) && near(got.Longest, want.Longest) {
		got.Weight, got.Longest = want.Weight, want.Longest
	}
	return reflect.DeepEqual(got, want)
}

// lastFields gives the numbers of the last record.
func lastFields(t *testing.T, text string) map[string]float64 {
	t.Helper()
	return decode[map[string]float64](t, strings.Replace(lastLine(text), `"type":"end",`, "", 1))
}

func checkFields(t *testing.T, got, want map[string]float64) {
	t.Helper()
	if !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-11*math.Abs(b) }) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

// The cheaper of two parallel links costs t up to t = 4, and then 8 − t.
const crossingLinks = "source,target,0,8\na,b,0,8\na,b,8,0\na,b,9,9\nb,c,0,0\n"

func TestSeriesAnswers(t *testing.T) {
	text := output(t, crossingLinks, "series", "-", "--json", "--quiet", "--threshold", "3", "--dwell")
	want := `{"type":"start","t":0,"vertices":3,"edges":4,"components":1,"weight":0,"frames":2}
{"type":"frame","t":0,"vertices":3,"components":1,"weight":0,"longest":0}
{"type":"groups","t":0,"groups":1}
{"type":"groups","t":3,"groups":2}
{"type":"groups","t":5,"groups":1}
{"type":"frame","t":8,"vertices":3,"components":1,"weight":0,"longest":0}
{"type":"dwell","edge":["a","b"],"share":0.5}
{"type":"dwell","edge":["a","b","2"],"share":0.5}
{"type":"dwell","edge":["a","b","3"],"share":0}
{"type":"dwell","edge":["b","c"],"share":1}
`
	if !strings.HasPrefix(text, want) {
		t.Errorf("got\n%swant\n%s", text, want)
	}
	checkFields(t, lastFields(t, text), map[string]float64{
		"t": 8, "swaps": 1, "range": 4, "range_t": 4, "range_50": 2, "range_90": 3.6, "range_99": 3.96, "connected": 0.75, "always": 1, "never": 1,
	})
}

func TestMaximumSeriesHasAWeakestLink(t *testing.T) {
	text := output(t, "source,target,0,8\na,b,0,8\na,b,8,0\nb,c,9,9\n", "series", "-", "--json", "--maximum", "--threshold", "5")
	if first := decode[frameRecord](t, lines(text)[1]); *first.Weight != 17 || *first.Longest != 8 {
		t.Errorf("the first frame is %s", lines(text)[1])
	}
	checkFields(t, lastFields(t, text), map[string]float64{
		"t": 8, "swaps": 1, "range": 4, "range_t": 4, "range_50": 6, "range_90": 4.4, "range_99": 4.04, "connected": 0.75,
	})
}

// The object c flies from a to b, which are 10 apart, at a height of 3. The longest edge is the longer of its two.
func TestTrackRanges(t *testing.T) {
	const relay = "id,time,x,y\na,0,0,0\nb,0,10,0\nc,0,1,3\na,8,0,0\nb,8,10,0\nc,8,9,3\n"
	checkFields(t, lastFields(t, output(t, relay, "track", "-", "--json", "--threshold", "7")), map[string]float64{
		"t": 8, "swaps": 0, "range": math.Hypot(9, 3), "range_t": 0, "connected": (math.Sqrt(40) - 5) / 4,
		"range_50": math.Hypot(7, 3), "range_90": math.Hypot(8.6, 3), "range_99": math.Hypot(8.96, 3),
	})

	// Here a and b are close together, and c is farthest from both half way.
	const thrown = "id,time,x,y\na,0,0,0\nb,0,2,0\nc,0,0,3\na,2,0,0\nb,2,2,0\nc,2,2,3\n"
	end := lastFields(t, output(t, thrown, "track", "-", "--json", "--quiet"))
	if end["range"] != math.Sqrt(10) || end["range_t"] != 1 || end["swaps"] != 1 {
		t.Errorf("the end is %v", end)
	}
}

func TestTrackOnTheGlobe(t *testing.T) {
	const degree = 6371008.8 * math.Pi / 180
	text := output(t, "id,time,lat,lon\na,0,0,0\nb,0,0,90\na,1,0,0\nb,1,1,0\n", "track", "-", "--json", "--threshold", "9500000")
	first, groups := decode[frameRecord](t, lines(text)[1]), lines(text)[2]
	// The chord is only 9,010 km.
	if math.Abs(*first.Weight/degree-90) > 1e-11 || *first.Longest != *first.Weight || groups != `{"type":"groups","t":0,"groups":2}`+"\n" {
		t.Errorf("got\n%s", text)
	}
	if end := lastFields(t, text); end["range"] != *first.Weight {
		t.Errorf("the end is %v", end)
	}
}

func TestFramesWithoutEdges(t *testing.T) {
	const lonely = "id,time,x,y\na,0,0,0\na,0.5,1,0\nb,2,1,1\n"
	want := `{"type":"start","t":0,"vertices":1,"edges":0,"components":1,"weight":0,"frames":3}
{"type":"frame","t":0,"vertices":1,"components":1,"weight":0,"longest":null}
{"type":"frame","t":1,"vertices":0,"components":0,"weight":0,"longest":null}
{"type":"frame","t":2,"vertices":1,"components":1,"weight":0,"longest":null}
{"type":"end","t":2,"swaps":0,"range":null,"range_t":null,"range_50":null,"range_90":null,"range_99":null}
`
	if got := output(t, lonely, "track", "-", "--json", "--every", "1"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestFrameWeightBeyondFloat64(t *testing.T) {
	r := invoke(t, "id,time,x,y\na,0,-1e308,0\nb,0,1e308,0\na,1,0,0\nb,1,1,0\n", "track", "-", "--json")
	if r.status != console.ExitDone || !strings.Contains(r.err, "beyond the range") || !strings.Contains(r.out, `"weight":null,"longest":null`) {
		t.Errorf("got %+v", r)
	}
}

func TestSeriesStats(t *testing.T) {
	r := invoke(t, "", "series", "testdata/frames/series-5.csv", "--stats", "--quiet", "--batch", "1", "--cluster-size", "2")
	stats := decode[map[string]float64](t, r.err)
	if stats["windows"] != 5 || stats["clusters"] < 2 || stats["messages"] == 0 || stats["cluster_size"] != 2 ||
		stats["intra_cluster_swaps"]+stats["dual_cluster_swaps"]+stats["inter_cluster_swaps"] != 5 {
		t.Errorf("five swaps, one at a time, gave %s", r.err)
	}
}

func TestFramesMisuse(t *testing.T) {
	for _, args := range [][]string{
		{"series"}, {"track"}, {"track", hikers, hikers}, {"track", hikers, "--maximum"},
		{"track", hikers, "--threshold", "NaN"}, {"series", commute, "--cluster-size", "1"},
	} {
		if r := invoke(t, "", args...); r.status != console.ExitUsage || r.out != "" {
			t.Errorf("kmst %v gave %+v", args, r)
		}
	}
}

// The figures are those of the data's README.
func TestPublicFrameFigures(t *testing.T) {
	for args, want := range map[string]map[string]float64{
		"track ucy_students003.txt --time 1 --id 2 --position 3,4": {"frames": 541, "first": 44.9316050851, "last": 27.6059980122, "sum": 23473.2172548, "longest": 8.57786946927},
		"series manhattan_weekday.csv":                             {"frames": 24, "first": 37153, "last": 40968, "sum": 1351835},
	} {
		t.Run(args, func(t *testing.T) {
			words := strings.Fields(args)
			words[1] = publicFile(t, "frames/"+words[1])
			r := invoke(t, "", append(words, "--json", "--quiet")...)
			if r.status != console.ExitDone {
				t.Fatalf("status %d: %s", r.status, r.err)
			}
			all, got := lines(r.out), map[string]float64{}
			for _, line := range slices.Backward(all[1 : len(all)-1]) {
				frame := decode[frameRecord](t, line)
				if got["frames"] == 0 {
					got["last"] = *frame.Weight
				}
				got["frames"]++
				got["first"] = *frame.Weight
				got["sum"] += *frame.Weight
				if _, given := want["longest"]; given {
					got["longest"] = max(got["longest"], *frame.Longest)
				}
			}
			checkFields(t, got, want)
		})
	}
}

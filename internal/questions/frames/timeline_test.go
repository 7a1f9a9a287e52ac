package frames

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
)

// trackOf returns a track whose objects move along the x axis at speed 1, and are sampled at the given times.
func trackOf(t *testing.T, times ...[]float64) *Table {
	t.Helper()
	b := NewBuilder(2)
	for object, own := range times {
		for _, at := range own {
			if err := b.AddPosition(fmt.Sprint("p", object), at, exact.Point{at, float64(object)}); err != nil {
				t.Fatal(err)
			}
		}
	}
	return b.Table(Description{File: "f"})
}

// xAt is the definition of presence and interpolation for one object, whose samples map times to x.
func xAt(samples map[float64]float64, at, maxGap float64) (x float64, present bool) {
	if x, sampled := samples[at]; sampled {
		return x, true
	}
	times := slices.Sorted(maps.Keys(samples))
	i, _ := slices.BinarySearch(times, at)
	if i == 0 || i == len(times) || times[i]-times[i-1] > maxGap {
		return 0, false
	}
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	share := new(big.Rat).Quo(rat(at-times[i-1]), rat(times[i]-times[i-1]))
	change := new(big.Rat).Sub(rat(samples[times[i]]), rat(samples[times[i-1]]))
	x, _ = change.Add(change.Mul(change, share), rat(samples[times[i-1]])).Float64()
	return x, true
}

func TestFramesFollowTheDefinition(t *testing.T) {
	seeds := uint64(300)
	if testing.Short() {
		seeds = 60
	}
	for seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		b, samples := NewBuilder(2), map[string]map[float64]float64{}
		for range 40 {
			name, at, x := fmt.Sprint(random.IntN(8)), 1.7e9+float64(random.IntN(20)), random.NormFloat64()
			if err := b.AddPosition(name, at, exact.Point{x, -x}); err != nil {
				t.Fatal(err)
			}
			if samples[name] == nil {
				samples[name] = map[float64]float64{}
			}
			if _, repeated := samples[name][at]; !repeated {
				samples[name][at] = x
			}
		}
		maxGap := float64(random.IntN(12))
		sampling := Sampling{Every: float64(random.IntN(4)) * 1.5, MaxGap: &maxGap, From: new(1.7e9 + float64(random.IntN(8)-4))}
		line, err := NewTimeline(b.Table(Description{}), sampling)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		cursor := line.Cursor()
		var got Frame
		for step := range 2 * len(line.Times) {
			k := step
			if k >= len(line.Times) {
				k = random.IntN(len(line.Times))
			}
			cursor.Read(k, &got)
			want := Frame{T: line.Times[k]}
			for object, name := range line.Table.Names {
				x, present := xAt(samples[name], want.T, maxGap)
				if !present {
					continue
				}
				continues := k+1 < len(line.Times)
				for at := want.T; continues && at <= line.Times[k+1]; at += 0.25 {
					_, continues = xAt(samples[name], at, maxGap)
				}
				want.Present, want.Continues = append(want.Present, int32(object)), append(want.Continues, continues)
				want.Points = append(want.Points, exact.Point{x, -x})
			}
			if got.T != want.T || !slices.Equal(got.Present, want.Present) || !slices.Equal(got.Continues, want.Continues) || !slices.Equal(got.Points, want.Points) {
				t.Fatalf("seed %d, frame %d:\n got %v\nwant %v", seed, k, got, want)
			}
		}
	}
}

func TestTimesAndWarnings(t *testing.T) {
	for name, c := range map[string]struct {
		samples  [][]float64
		sampling Sampling
		times    []float64
		warning  string
	}{
		"own times":         {[][]float64{{3, 1}, {2, 3}}, Sampling{}, []float64{1, 2, 3}, ""},
		"decimal multiples": {[][]float64{{-0.15, 0.3}}, Sampling{Every: 0.1}, []float64{-0.1, 0, 0.1, 0.2, 0.3}, ""},
		"from and to":       {[][]float64{{1, 2, 3, 4}}, Sampling{From: new(1.5), To: new(3.0)}, []float64{2, 3}, ""},
		"a long gap": {[][]float64{{1, 2, 3, 40}}, Sampling{}, []float64{1, 2, 3, 40},
			`f: "p0" has no sample for 37 after 3, where the usual step is 1;`},
		"a gap out of sight": {[][]float64{{1, 2, 3, 40}}, Sampling{To: new(3.0)}, []float64{1, 2, 3}, ""},
		"between two frames": {[][]float64{{0, 4}, {1, 2}}, Sampling{Every: 4}, []float64{0, 4}, `f: "p1" comes and goes between two frames`},
	} {
		line, err := NewTimeline(trackOf(t, c.samples...), c.sampling)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		warnings := strings.Join(line.Warnings, "\n")
		if !slices.Equal(line.Times, c.times) || !strings.HasPrefix(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: times %v, warnings %q", name, line.Times, warnings)
		}
	}
}

func TestRoundingDoesNotLengthenAGap(t *testing.T) {
	line, err := NewTimeline(trackOf(t, []float64{0.7, 0.8}), Sampling{MaxGap: new(0.1)})
	if err != nil {
		t.Fatal(err)
	}
	var f Frame
	line.Cursor().Read(0, &f)
	if !f.Continues[0] {
		t.Error("the step from 0.7 to 0.8 counts as longer than 0.1")
	}
}

func TestUnalignedClocksGetAStep(t *testing.T) {
	times := make([][]float64, 100)
	for object := range times {
		for k := range 10 {
			times[object] = append(times[object], float64(100*k+object))
		}
	}
	table := trackOf(t, times...)
	chosen, err := NewTimeline(table, Sampling{})
	if err != nil || chosen.Every != 10 || len(chosen.Times) != 100 || !strings.Contains(chosen.Warnings[0], "by 90; using --every 10 ") {
		t.Errorf("got %+v, %v", chosen, err)
	}
	all, err := NewTimeline(table, Sampling{AllTimes: true})
	if err != nil || len(all.Times) != 1000 || all.Warnings != nil {
		t.Errorf("with all times, got %+v, %v", all, err)
	}
}

func TestSamplingsThatAreRefused(t *testing.T) {
	for want, sampling := range map[string]Sampling{
		"f: too many frames":            {Every: 1e-7},
		"too short for a float64":       {Every: 1e-300},
		"no multiple of 50":             {Every: 50},
		"the times run from 1 to 9":     {From: new(10.0)},
		"no sample lies between 2 and":  {From: new(2.0), To: new(3.0)},
		"--from must not be after --to": {From: new(3.0), To: new(2.0)},
		"--every must be":               {Every: math.NaN()},
		"--max-gap must be":             {MaxGap: new(-1.0)},
	} {
		_, err := NewTimeline(trackOf(t, []float64{1, 9}), sampling)
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRepeatsOfLinks(t *testing.T) {
	b := NewBuilder(1)
	err := errors.Join(
		b.AddCost(model.Name{U: "a", V: "b"}, 0, 1),
		b.AddCost(model.Name{U: "c", V: "a"}, 0, 5),
		b.AddCost(model.Name{U: "b", V: "a"}, 1, 2), // agrees with a,b
		b.AddCost(model.Name{U: "b", V: "a"}, 0, 1),
		b.AddCost(model.Name{U: "a", V: "c"}, 0, 6), // differs from c,a
		b.AddCost(model.Name{U: "a", V: "c"}, 0, 7), // conflicts
		b.AddCost(model.Name{U: "a", V: "c"}, 0, 7),
		b.AddCost(model.Name{U: "a", V: "c"}, 0, 6), // only repeats
		b.AddCost(model.Name{U: "a", V: "c", Key: "2"}, 0, 8),
		b.AddRow(model.Name{U: "b", V: "c"}, []float64{0, 1}, []float64{3, 4}),
		b.AddRow(model.Name{U: "b", V: "c"}, []float64{0, 1}, []float64{3, 9}),
		b.AddRow(model.Name{U: "c", V: "b"}, []float64{0, 1}, []float64{3, 9}),
		b.AddCost(model.Name{U: "d", V: "e"}, 0, 1),
		b.AddCost(model.Name{U: "e", V: "d"}, 1, 2), // takes its turn
		b.AddCost(model.Name{U: "f", V: "e"}, 0, 1),
		b.AddCost(model.Name{U: "e", V: "f"}, 2, 2), // is on another clock
	)
	if err != nil {
		t.Fatal(err)
	}
	table := b.Table(Description{})
	var got []string
	for link := range int32(table.Subjects()) {
		times, costs := table.Samples(link)
		got = append(got, fmt.Sprint(table.LinkName(link), times, costs))
	}
	want := []string{"{a b } [0 1] [1 2]", "{c a } [0] [5]", "{a c 3} [0] [6]", "{a c 2} [0] [8]", "{b c } [0 1] [3 4]", "{b c 2} [0 1] [3 9]",
		"{d e } [0 1] [1 2]", "{f e } [0] [1]", "{e f 2} [2] [2]"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if warning := table.conflictWarning(); !strings.HasPrefix(warning, "1 sample conflicts") {
		t.Errorf("the warning is %q", warning)
	}
}

func TestABadSampleLeavesNoTrace(t *testing.T) {
	b := NewBuilder(1)
	for _, err := range []error{
		b.AddCost(model.Name{U: "a", V: "b"}, 0, math.NaN()),
		b.AddCost(model.Name{U: "a", V: "b"}, math.Inf(1), 0),
		b.AddCost(model.Name{U: "a"}, 0, 0),
		b.AddRow(model.Name{U: "a", V: "b"}, []float64{0, 1}, []float64{0, math.Inf(-1)}),
	} {
		if !errors.Is(err, model.ErrInvalid) {
			t.Errorf("got %v", err)
		}
	}
	if table := b.Table(Description{}); table.Rows() != 0 || table.Names != nil {
		t.Errorf("the table is %+v", table)
	}
}

package job

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
)

// parallel is a job of one piece, whose links all join the same two vertices.
func parallel(t0, t1 float64, from, to []float64) *Job {
	first := Frame{T: t0, Values: from}
	for i := range from {
		first.Subjects, first.Ends = append(first.Subjects, int32(i)), append(first.Ends, 7, math.MaxInt32)
	}
	return &Job{Frames: []Frame{first, {T: t1, Same: true, Values: to}}}
}

func TestSwapTimesOfASeries(t *testing.T) {
	for name, c := range map[string]struct {
		job  *Job
		want float64
	}{
		"a round time whose ratio is not round": {parallel(1.7e9, 1.7e9+4, []float64{0, 1}, []float64{3, 0}), 1.7e9 + 1},
		"a ratio beyond float64":                {parallel(0, 1, []float64{0, 1e300}, []float64{1e-300, 0}), 1},
		"a ratio below float64":                 {parallel(1, 2, []float64{0, 1e-300}, []float64{1e300, 0}), exact.After(1)},
		"all of time":                           {parallel(-math.MaxFloat64, math.MaxFloat64, []float64{0, 1}, []float64{1, 0}), 0},
		"no time between the frames":            {parallel(1, exact.After(1), []float64{0, 1}, []float64{1, 0}), exact.After(1)},
	} {
		r, err := new(Worker).Solve(t.Context(), c.job)
		if err := errors.Join(err, c.job.Check()); err != nil {
			t.Fatal(err)
		}
		want := []Event{{T: c.job.Frames[0].T, Kind: AtFrame}, {T: c.want, Kind: Swap, Out: 1, In: 1}}
		if !slices.Equal(r.Events, want) || !slices.Equal(r.Edges, []Edge{0, 1}) || !slices.Equal(r.Last, []Edge{1}) {
			t.Errorf("%s: got %+v, want a swap at %v", name, r, c.want)
		}
	}
}

func TestRatioClockGivesTheFirstFloat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() float64 {
		return math.Ldexp(random.Float64(), []int{0, 0, 0, 31, -60, -1040, 1023}[random.IntN(7)])
	}
	rat := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	for range 1000 {
		c, s := ratioClock{t0: number() - number()}, number()
		c.t1 = max(min(c.t0+number(), math.MaxFloat64), exact.After(c.t0))
		want := new(big.Rat).Mul(rat(c.t1), rat(s))
		want.Quo(want.Add(want, rat(c.t0)), new(big.Rat).Add(rat(1), rat(s)))
		if got := c.time(s); rat(got).Cmp(want) < 0 || rat(exact.Before(got)).Cmp(want) >= 0 {
			t.Fatalf("%+v gives %v for the ratio %v", c, got, s)
		}
	}
}

// One object passes another at a distance of 3, from 4 before it to 4 after.
func TestArcOfAPass(t *testing.T) {
	pass := Arc{T0: 10, T1: 18, First: 5, Last: 5, Travel: 8}
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }
	if part := pass.part(14, 16); !near(part.First, 3) || !near(part.Last, math.Hypot(3, 2)) || part.Travel != 2 {
		t.Errorf("a part is %+v", part)
	}
	for limit, want := range map[float64]float64{-4: 0, 2.9: 0, math.Hypot(3, 1): 0.25, 5: 1} {
		if got := pass.Within(limit); !near(got, want) {
			t.Errorf("it is within %v for a share of %v, want %v", limit, got, want)
		}
	}
}

func TestCheckRefusesBrokenJobs(t *testing.T) {
	for name, spoil := range map[string]func(*Job){
		"no frames":           func(j *Job) { j.Frames = nil },
		"one frame":           func(j *Job) { j.Frames = j.Frames[:1] },
		"a cluster size of 1": func(j *Job) { j.ClusterSize = 1 },
		"a maximum track":     func(j *Job) { j.Track, j.Maximum = true, true },
		"no first subjects":   func(j *Job) { j.Frames[0].Same = true },
		"a NaN":               func(j *Job) { j.Frames[1].Values[0] = math.NaN() },
		"too few values":      func(j *Job) { j.Frames[1].Values = nil },
		"too few ends":        func(j *Job) { j.Frames[0].Ends = j.Frames[0].Ends[1:] },
		"a negative end":      func(j *Job) { j.Frames[0].Ends[0] = -1 },
		"a repeated subject":  func(j *Job) { j.Frames[0].Subjects[1] = 0 },
		"a stranger leaving":  func(j *Job) { j.Frames[0].Leaving = []int32{2} },
		"time standing still": func(j *Job) { j.Frames[1].T = 0 },
		"a vanished subject": func(j *Job) {
			j.Frames[1] = Frame{T: 1, Subjects: []int32{0}, Ends: []int32{0, 1}, Values: []float64{1}}
		},
	} {
		j := parallel(0, 1, []float64{0, 1}, []float64{1, 0})
		spoil(j)
		if err := j.Check(); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("a job with %s gave %v", name, err)
		}
	}
}

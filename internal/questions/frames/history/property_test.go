package history

import (
	"context"
	"flag"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/frameoracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

var moreSeeds = flag.Uint64("more", 1, "try so many times as many seeds")

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// timelineOf gives each link a key of its own, so that no two are taken for one.
func timelineOf(t testing.TB, s *frameoracle.Scenario) *frames.Timeline {
	b := frames.NewBuilder(s.Width)
	for i, subject := range s.Subjects {
		for k, at := range subject.Times {
			if s.Width > 1 {
				must(t, b.AddPosition(strconv.Itoa(i), at, subject.Values[k]))
			} else {
				must(t, b.AddCost(model.Name{U: strconv.Itoa(subject.U), V: strconv.Itoa(subject.V), Key: strconv.Itoa(i)}, at, subject.Values[k][0]))
			}
		}
	}
	sampling := frames.Sampling{AllTimes: true}
	if !math.IsInf(s.MaxGap, 1) {
		sampling.MaxGap = &s.MaxGap
	}
	timeline, err := frames.NewTimeline(b.Table(frames.Description{}), sampling)
	must(t, err)
	return timeline
}

// strictSolver checks each job as a node would. Its slots decide where the jobs are cut.
type strictSolver struct {
	job.Solver
	slots int
}

func (s strictSolver) Slots() int { return s.slots }

func (s strictSolver) Solve(ctx context.Context, j *job.Job) (*job.Result, error) {
	if err := j.Check(); err != nil {
		return nil, err
	}
	return s.Solver.Solve(ctx, j)
}

// collect returns the records of a run, without the stats.
func collect(t testing.TB, timeline *frames.Timeline, solver job.Solver, opts Options) (records []Record) {
	t.Helper()
	must(t, Run(t.Context(), timeline, solver, opts, func(r *Record) error {
		// Empty lists become nil, so that records can be compared.
		r.Out, r.In = append([]job.Edge(nil), r.Out...), append([]job.Edge(nil), r.In...)
		records = append(records, *r)
		return nil
	}))
	records[len(records)-1].Summary.Stats = nil
	return records
}

func allOf(s *frameoracle.Scenario) Options {
	return Options{Forest: true, Dwell: true, Threshold: &s.Threshold, Maximum: s.Maximum}
}

func TestRunsMatchTheOracle(t *testing.T) {
	for _, track := range []bool{false, true} {
		for _, family := range frameoracle.Families {
			t.Run(fmt.Sprintf("%s/track=%v", family.Name, track), func(t *testing.T) {
				seeds := uint64(120)
				if track {
					seeds = 30
				}
				if family.Name == "scales" {
					seeds /= 5 // The oracle's numbers have thousands of digits.
				}
				if testing.Short() {
					seeds /= 5
				}
				solver := job.Local()
				for seed := range seeds * *moreSeeds {
					checkScenario(t, family.Scenario(track, seed), solver, seed)
				}
			})
		}
	}
}

func checkScenario(t *testing.T, s *frameoracle.Scenario, solver job.Solver, seed uint64) {
	timeline, opts := timelineOf(t, s), allOf(s)
	records := collect(t, timeline, strictSolver{solver, 1}, opts)
	if err := audit(s, records); err != nil {
		t.Fatalf("seed %d: %v\n%+v", seed, err, s)
	}

	if s.Width == 1 {
		opts.ClusterSize, opts.Batch = int32(2+seed%5), int32(seed%3)
	}
	if again := collect(t, timeline, strictSolver{solver, 8}, opts); !reflect.DeepEqual(again, records) {
		t.Fatalf("seed %d: with a job for each piece the records are\n%+v\nand otherwise\n%+v", seed, again, records)
	}

	opts.Forest, opts.Dwell, opts.Quiet = false, false, true
	records = slices.DeleteFunc(records, func(r Record) bool { return slices.Contains([]Kind{Forest, Change, Swap, Dwell}, r.Kind) })
	summary := records[len(records)-1].Summary
	summary.Always, summary.Never = 0, 0
	if quiet := collect(t, timeline, strictSolver{solver, 2}, opts); !reflect.DeepEqual(quiet, records) {
		t.Fatalf("seed %d: the quiet records are\n%+v\nwant\n%+v", seed, quiet, records)
	}
}

func TestAuditFindsPlantedFaults(t *testing.T) {
	first := func(records []Record, kind Kind) *Record {
		return &records[slices.IndexFunc(records, func(r Record) bool { return r.Kind == kind })]
	}
	times := []float64{0, 10}
	s := &frameoracle.Scenario{Width: 2, MaxGap: math.Inf(1), Threshold: 4.5, Subjects: []frameoracle.Subject{
		{Times: times, Values: [][3]float64{{0, 0}, {0, 0}}},
		{Times: times, Values: [][3]float64{{4, 0}, {4, 0}}},
		{Times: times, Values: [][3]float64{{-6, 1}, {14, 1}}},
	}}
	timeline := timelineOf(t, s)
	must(t, audit(s, collect(t, timeline, job.Local(), allOf(s))))
	for name, plant := range map[string]func([]Record){
		"an early swap":    func(r []Record) { first(r, Swap).T = math.Nextafter(first(r, Swap).T, 0) },
		"a late swap":      func(r []Record) { first(r, Swap).T += 1e-10 },
		"the wrong edge":   func(r []Record) { first(r, Swap).Out[0] = job.Pair(0, 2) },
		"a wrong weight":   func(r []Record) { first(r, Frame).Weight += 1e-9 },
		"a wrong count":    func(r []Record) { first(r, End).Summary.Swaps++ },
		"a wrong share":    func(r []Record) { first(r, Dwell).Share += 1e-6 },
		"a wrong peak":     func(r []Record) { first(r, End).Summary.Range.Peak += 1e-6 },
		"a wrong median":   func(r []Record) { first(r, End).Summary.Range.P50 += 0.5 },
		"a late merge":     func(r []Record) { first(r[4:], Groups).T += 1e-6 },
		"a wrong coverage": func(r []Record) { first(r, End).Summary.Connected += 1e-6 },
	} {
		records := collect(t, timeline, job.Local(), allOf(s))
		plant(records)
		if audit(s, records) == nil {
			t.Errorf("the audit passed %s", name)
		}
	}
}

package wire

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// column lists one field of each row. It returns nil for no rows.
func column[Row, Field any](rows []Row, field func(Row) Field) []Field {
	fields := slices.Grow([]Field(nil), len(rows))
	for _, row := range rows {
		fields = append(fields, field(row))
	}
	return fields
}

func fromJobEdges(edges []job.Edge) []uint64 {
	return column(edges, func(e job.Edge) uint64 { return uint64(e) })
}

func jobEdges(edges []uint64) []job.Edge {
	return column(edges, func(e uint64) job.Edge { return job.Edge(e) })
}

// FromResult translates the result of a job.
func FromResult(r *job.Result) *SolveResponse {
	response := &SolveResponse{
		First: fromJobEdges(r.First), Last: fromJobEdges(r.Last), Swaps: uint64(r.Swaps),
		Events: &JobEvents{
			T:      column(r.Events, func(e job.Event) float64 { return e.T }),
			Kind:   column(r.Events, func(e job.Event) JobEvents_Kind { return JobEvents_Kind(e.Kind) }),
			Out:    column(r.Events, func(e job.Event) uint32 { return uint32(e.Out) }),
			In:     column(r.Events, func(e job.Event) uint32 { return uint32(e.In) }),
			Groups: column(r.Events, func(e job.Event) uint32 { return uint32(e.Groups) }),
			Edges:  fromJobEdges(r.Edges),
		},
		Figures: &JobFigures{
			Vertices:   column(r.Figures, func(f job.Figures) uint32 { return uint32(f.Vertices) }),
			Components: column(r.Figures, func(f job.Figures) uint32 { return uint32(f.Components) }),
			Weight:     column(r.Figures, func(f job.Figures) float64 { return f.Weight }),
			Longest:    column(r.Figures, func(f job.Figures) float64 { return f.Longest }),
		},
		Longest: &JobArcs{
			T0:     column(r.Longest, func(a job.Arc) float64 { return a.T0 }),
			T1:     column(r.Longest, func(a job.Arc) float64 { return a.T1 }),
			First:  column(r.Longest, func(a job.Arc) float64 { return a.First }),
			Last:   column(r.Longest, func(a job.Arc) float64 { return a.Last }),
			Travel: column(r.Longest, func(a job.Arc) float64 { return a.Travel }),
		},
	}
	if r.Stats != nil {
		response.Stats = FromStats(r.Stats)
	}
	return response
}

// Model translates the result of a job. It refuses one whose counts or edges do not fit the job, since its reader relies on those.
func (r *SolveResponse) Model(j *job.Job) (*job.Result, error) {
	if err := errors.Join(r.checkLengths(), r.checkEdges(j)); err != nil {
		return nil, err
	}
	if err := r.checkEvents(j); err != nil {
		return nil, err
	}
	events, figures, arcs := r.Events, r.Figures, r.Longest
	result := &job.Result{First: jobEdges(r.First), Last: jobEdges(r.Last), Edges: jobEdges(events.GetEdges()), Swaps: int(r.Swaps)}
	result.Events = slices.Grow(result.Events, len(events.GetT()))
	for i, t := range events.GetT() {
		result.Events = append(result.Events, job.Event{
			T: t, Kind: job.EventKind(events.Kind[i]), Out: int32(events.Out[i]), In: int32(events.In[i]), Groups: int32(events.Groups[i]),
		})
	}
	for i, vertices := range figures.GetVertices() {
		result.Figures = append(result.Figures, job.Figures{
			Vertices: int(vertices), Components: int(figures.Components[i]), Weight: figures.Weight[i], Longest: figures.Longest[i],
		})
	}
	for i, t0 := range arcs.GetT0() {
		result.Longest = append(result.Longest, job.Arc{T0: t0, T1: arcs.T1[i], First: arcs.First[i], Last: arcs.Last[i], Travel: arcs.Travel[i]})
	}
	if r.Stats != nil {
		result.Stats = r.Stats.Model()
	}
	return result, nil
}

func (r *SolveResponse) checkLengths() error {
	e, f, a := r.Events, r.Figures, r.Longest
	if !allEqual(len(e.GetT()), len(e.GetKind()), len(e.GetOut()), len(e.GetIn()), len(e.GetGroups())) ||
		!allEqual(len(f.GetVertices()), len(f.GetComponents()), len(f.GetWeight()), len(f.GetLongest())) ||
		!allEqual(len(a.GetT0()), len(a.GetT1()), len(a.GetFirst()), len(a.GetLast()), len(a.GetTravel())) {
		return errors.New("lists that belong together differ in length")
	}
	return nil
}

// checkEdges refuses an edge that is beyond the job's youngest subject.
func (r *SolveResponse) checkEdges(j *job.Job) error {
	var beyond uint64
	for _, f := range j.Frames {
		if n := len(f.Subjects); n > 0 {
			beyond = max(beyond, uint64(f.Subjects[n-1])+1)
		}
	}
	for _, edges := range [][]uint64{r.First, r.Last, r.Events.GetEdges()} {
		for _, e := range edges {
			older, younger := e>>32, e&math.MaxUint32
			if younger >= beyond || j.Track && older >= younger || !j.Track && older != 0 {
				return fmt.Errorf("the edge %d is not of the job's subjects", e)
			}
		}
	}
	return nil
}

// checkEvents refuses events that would not use up the edges and the figures exactly. Their lists are of one length.
func (r *SolveResponse) checkEvents(j *job.Job) error {
	events := r.Events
	frames, edges := 0, int64(0)
	for i, kind := range events.GetKind() {
		switch kind {
		case JobEvents_KIND_FRAME:
			frames++
		case JobEvents_KIND_CHANGE, JobEvents_KIND_SWAP:
			edges += int64(events.Out[i]) + int64(events.In[i])
		case JobEvents_KIND_GROUPS:
		default:
			return fmt.Errorf("an event is of the unknown kind %d", kind)
		}
	}
	if listed := len(events.GetEdges()); edges != int64(listed) {
		return fmt.Errorf("the events take %d edges, and there are %d", edges, listed)
	}
	want := len(j.Frames)
	if !j.Final {
		want--
	}
	if figures := len(r.Figures.GetVertices()); !allEqual(want, frames, figures) {
		return fmt.Errorf("it has %d frames and the figures of %d, and should have %d", frames, figures, want)
	}
	return nil
}

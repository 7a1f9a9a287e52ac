package chaos

import (
	"fmt"
	"slices"
	"time"

	"github.com/anishathalye/porcupine"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	// Porcupine's memory grows with the square of a history, so one is cut after
	// this many calls, at the next moment when none is under way.
	leastSegment   = 2000
	searchPatience = 5 * time.Minute
)

func modelOf(load *wire.LoadRequest) *oracle.Graph {
	g := oracle.New(0)
	for _, v := range load.Vertices {
		_ = g.Vertex(v) // the script's graph is well formed
	}
	for i := range load.U {
		name := model.Name{U: load.Vertices[load.U[i]], V: load.Vertices[load.V[i]], Key: load.Key[i]}
		_ = g.Edge(model.Edge{Name: name, W: load.W[i], Slope: load.Slope[i]})
	}
	return g
}

// step reports whether the model, in a state, could give a call's response. A call
// is atomic, and may stop after any operation or in the middle of an advance.
func step(before *oracle.Graph, c *call) (possible bool, after *oracle.Graph) {
	g, response := before.Clone(), c.response
	ops, done := c.request.Ops, int(response.Done)
	if done > len(ops) || done == len(ops) && (response.Refusal != nil || response.Advancing) {
		return false, nil
	}
	var got, want []model.Record
	for i := range min(done+1, len(ops)) {
		op := ops[i].Model()
		switch {
		case i < done || response.Refusal != nil:
		case !response.Advancing:
			continue
		case op.Kind != model.OpAdvance || op.T < response.T:
			return false, nil
		default:
			op.T = response.T
		}
		records, err := g.Apply(op)
		if refused := i == done && response.Refusal != nil; refused != (err != nil) {
			return false, nil
		}
		for _, r := range records {
			r.Op = i
			want = append(want, r)
		}
	}
	for _, r := range response.Records {
		got = append(got, r.Model())
	}
	return g.Now() == response.T && oracle.Diff(got, want) == "", g
}

func sequential(first *oracle.Graph) porcupine.Model {
	return porcupine.Model{
		Init:  func() any { return first },
		Step:  func(state, input, _ any) (bool, any) { return step(state.(*oracle.Graph), input.(*call)) },
		Equal: func(a, b any) bool { return a.(*oracle.Graph).Equal(b.(*oracle.Graph)) },
		DescribeOperation: func(input, _ any) string {
			c := input.(*call)
			return fmt.Sprintf("%v → %v", c.request.Ops, c.response)
		},
		DescribeState: func(state any) string { return fmt.Sprintf("%+v", state.(*oracle.Graph).Summary()) },
	}
}

// checkLinearizable takes calls in order of sending. If the order of the updates
// is known, it gives the state in which each segment starts; if not, there is one segment.
func checkLinearizable(load *wire.LoadRequest, calls, order []*call, picture string) error {
	for state := modelOf(load); len(calls) > 0; {
		var segment []porcupine.Operation
		for busy := time.Duration(0); len(calls) > 0 && (len(segment) < leastSegment || order == nil || calls[0].sent <= busy); calls = calls[1:] {
			c := calls[0]
			segment = append(segment, porcupine.Operation{ClientId: c.client, Input: c, Call: int64(c.sent), Return: int64(c.answered)})
			busy = max(busy, c.answered)
		}
		if err := checkSegment(sequential(state), segment, picture); err != nil {
			return err
		}
		for ; len(order) > 0 && len(calls) > 0 && order[0].sent < calls[0].sent; order = order[1:] {
			var possible bool
			possible, state = step(state, order[0])
			if !possible {
				return fmt.Errorf("the stream has the update of %.3f s where the model cannot", order[0].sent.Seconds())
			}
		}
	}
	return nil
}

func checkSegment(m porcupine.Model, segment []porcupine.Operation, picture string) error {
	result, info := porcupine.CheckOperationsVerbose(m, segment, searchPatience)
	if result == porcupine.Ok {
		return nil
	}
	var longest []int
	for _, partial := range slices.Concat(info.PartialLinearizations()...) {
		if len(partial) > len(longest) {
			longest = partial
		}
	}
	longest = slices.Sorted(slices.Values(longest)) // the picture needs the original
	var stuck *call                                 // of those left over, the first to be answered
	for i, op := range segment {
		c := op.Input.(*call)
		if _, placed := slices.BinarySearch(longest, i); !placed && (stuck == nil || c.answered < stuck.answered) {
			stuck = c
		}
	}
	if result == porcupine.Unknown || stuck == nil {
		return fmt.Errorf("no order of the calls was found in %v", searchPatience)
	}
	where := "see " + picture
	if err := porcupine.VisualizePath(m, info, picture); err != nil {
		where = err.Error()
	}
	return fmt.Errorf("no order of the calls explains that of client %d from %.3f s to %.3f s (%s)", stuck.client, stuck.sent.Seconds(), stuck.answered.Seconds(), where)
}

package owner

import (
	"math"
	"time"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/messages"
)

// Eras whose client has not called for this long are given up.
const sweepPatience = 10 * time.Second

// An engine is not tended for this long after the last page of a sweep.
const afterSweep = time.Second

// sweeper decides when an advance is divided into eras, and plays their pages into runs. A long
// advance takes many calls, and its eras last from one to the next for as long as nothing else changes the graph.
type sweeper struct {
	eras *eras // nil unless some are under way
	// They are of an advance to target, on the edges of the version edited. The last page left the graph at clock, at the time played.
	target, clock float64
	edited        uint64
	played        time.Time
	// declined says that the advance to target is left to the graph's own engine: it is short, or its eras came to nothing.
	declined bool
	// work counts that of the engines of all eras so far.
	work messages.Stats
}

// busy reports whether eras are under way.
func (s *sweeper) busy() bool {
	if s.eras != nil && time.Since(s.played) > sweepPatience {
		s.drop()
	}
	return s.eras != nil
}

func (s *sweeper) drop() {
	s.eras.cancel()
	s.eras = nil
}

// afterRun drops eras that another call has made useless. They are not tried again for the same advance, since it may go on to do the same.
func (s *sweeper) afterRun(e *engine, r *run) {
	if s.eras != nil && (s.edited != e.edited || s.clock != e.state.Now()) {
		s.drop()
		s.declined = true
	}
	if b := &r.batch; b.Done > 0 && b.Ops[0].Kind == model.OpAdvance && b.Ops[0].T == s.target {
		s.declined = false
	}
}

// advance plays pages into a run that starts with a long advance, and reports whether it did.
func (s *sweeper) advance(e *engine, r *run) (worked bool, err error) {
	if r.calls[0].end == 0 || len(e.roster.GetSolvers()) < 2 {
		return false, nil
	}
	op := r.batch.Ops[0]
	if op.Kind != model.OpAdvance || !(op.T > e.state.Now()) {
		return false, nil
	}
	if s.eras != nil && (s.target != op.T || s.eras.request.Quiet && !r.batch.Quiet) {
		s.drop()
	}
	if s.eras == nil && (!s.declined || s.target != op.T) {
		if err := s.begin(e, op.T, r.batch.Quiet); err != nil {
			return false, err
		}
	}
	for s.eras != nil && (!worked || !r.full()) {
		page, err := s.eras.next()
		if err != nil {
			e.owner.log.Warn("leaving a sweep to the graph's own engine", "graph", e.stored.Label(), "cause", err)
			s.drop()
			s.declined = true
			break
		}
		s.play(page, r)
		worked = true
	}
	return worked, nil
}

// begin starts the eras of an advance, if it is long. Each costs a pass over the edges,
// as a window does, so it must have the failures of a few windows.
func (s *sweeper) begin(e *engine, target float64, quiet bool) error {
	summary, spreadFrom := e.state.Summary(), int(e.roster.SpreadFrom)
	forecast, err := e.state.Forecast(target, max(spreadFrom/4, summary.Edges/4))
	s.target, s.declined = target, forecast.Failures == 0
	if err != nil || s.declined {
		return err
	}
	request := &peer.EraRequest{
		Graph: e.storedAt(summary), Quiet: quiet, Voters: e.roster.Voters, Limits: e.limits,
		MostEdges: int64(max(spreadFrom, summary.Edges/16)), KernelBudget: int32(e.state.LatestStats().GetKernelBudget()),
	}
	times := divide(forecast, summary.T, min(target, math.MaxFloat64), len(e.roster.Solvers), request)
	e.owner.log.Debug("dividing a sweep into eras", "graph", e.stored.Label(), "count", len(times)-1, "failures", forecast.Failures)
	s.eras = startEras(e.ctx, e.owner.network, request, times, inOrderOfEras(e.roster, e.owner.leaderAddress()), s.count)
	s.edited, s.clock, s.played = e.edited, summary.T, time.Now()
	return nil
}

// play takes the next page, and ends the advance after the last.
func (s *sweeper) play(page *peer.Page, r *run) {
	now := page.Until
	if math.IsInf(s.target, 1) { // Such an advance stops at the last swap.
		now = r.state.Now()
		if columns.Len(page.Entered) > 0 {
			now = page.LastSwap
		}
	}
	r.state.Turn(page.Left, page.Entered, now)
	r.dealPage(page.Records, int(page.Count))
	s.clock, s.played = r.state.Now(), time.Now()
	r.batch.Begun = !s.eras.done()
	if s.eras.done() {
		r.batch.Done++
		s.drop()
	}
}

// count adds what an era's engine has done since its earlier stats, which are nil at its first page.
func (s *sweeper) count(stats, earlier *messages.Stats) {
	addWork(&s.work, stats, 1)
	addWork(&s.work, earlier, -1)
	if earlier == nil {
		s.work.Eras++
	}
}

func (s *sweeper) addWorkTo(stats *messages.Stats) { addWork(stats, &s.work, 1) }

// addWork adds the counts of some stats to a sum, or with sign −1 takes them away.
func addWork(sum, stats *messages.Stats, sign int64) {
	sum.Windows += sign * stats.GetWindows()
	sum.Messages += sign * stats.GetMessages()
	sum.IntraSwaps += sign * stats.GetIntraSwaps()
	sum.DualSwaps += sign * stats.GetDualSwaps()
	sum.InterSwaps += sign * stats.GetInterSwaps()
	sum.Eras += sign * stats.GetEras()
	sum.LargestKernel = max(sum.LargestKernel, stats.GetLargestKernel())
}

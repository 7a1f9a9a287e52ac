package history

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/questions/dwell"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/messages"
)

// teller turns the results of a run's jobs, in order, into its records. It adds things
// up event by event and never job by job, so no figure depends on where the jobs were cut.
type teller struct {
	timeline *frames.Timeline
	opts     Options
	visit    func(*Record) error
	record   Record
	// subjects counts those of the first frame.
	subjects int

	// last is the forest at the end of the last result, unless the jobs are quiet.
	last    []job.Edge
	summary Summary
	longest longest
	groups  groups
	ledger  dwell.Ledger[job.Edge]
}

func newTeller(timeline *frames.Timeline, settings job.Settings, opts Options, subjects int, visit func(*Record) error) *teller {
	return &teller{
		timeline: timeline, opts: opts, visit: visit, subjects: subjects,
		summary: Summary{Stats: new(messages.Stats)}, longest: longest{settings: settings, times: timeline.Times},
	}
}

func (t *teller) say(r Record) error {
	t.record = r
	return t.visit(&t.record)
}

func (t *teller) tell(r *job.Result) error {
	if err := t.open(r); err != nil {
		return err
	}
	edges, figures := r.Edges, r.Figures
	for _, e := range r.Events {
		var err error
		switch e.Kind {
		case job.AtFrame:
			err = t.frame(e.T, figures[0])
			figures = figures[1:]
		case job.Groups:
			if changed := t.groups.set(e.T, int(e.Groups)); changed {
				err = t.say(Record{Kind: Groups, T: e.T, Groups: int(e.Groups)})
			}
		case job.Change, job.Swap:
			kind := Swap
			if e.Kind == job.Change {
				kind = Change
			}
			err = t.exchange(kind, e.T, slices.Clip(edges[:e.Out]), slices.Clip(edges[e.Out:][:e.In]))
			edges = edges[e.Out+e.In:]
		}
		if err != nil {
			return err
		}
	}
	t.last = r.Last
	t.summary.Swaps += r.Swaps
	t.longest.addArcs(r.Longest)
	addStats(t.summary.Stats, r.Stats)
	return nil
}

// open tells what comes before the first frame of a result: the start of the run, or a change since the last result.
func (t *teller) open(r *job.Result) error {
	now := t.timeline.Times[t.summary.Frames]
	if t.summary.Frames > 0 {
		return t.exchange(Change, now, job.AppendMissing(nil, t.last, r.First), job.AppendMissing(nil, r.First, t.last))
	}
	start := Record{Kind: Start, T: now, Figures: r.Figures[0], Edges: t.subjects}
	if t.timeline.Table.IsTrack() {
		start.Edges = t.subjects * (t.subjects - 1) / 2
	}
	t.account(now, nil, r.First)
	if err := t.say(start); err != nil || !t.opts.Forest {
		return err
	}
	return t.say(Record{Kind: Forest, T: now, In: r.First})
}

func (t *teller) frame(now float64, f job.Figures) error {
	t.summary.Frames++
	t.longest.addFrame(now, f)
	return t.say(Record{Kind: Frame, T: now, Figures: f})
}

func (t *teller) exchange(kind Kind, now float64, out, in []job.Edge) error {
	t.account(now, out, in)
	if t.opts.Quiet || len(out)+len(in) == 0 {
		return nil
	}
	return t.say(Record{Kind: kind, T: now, Out: out, In: in})
}

// account keeps the ledger, if dwell times are wanted.
func (t *teller) account(now float64, out, in []job.Edge) {
	if !t.opts.Dwell {
		return
	}
	for _, e := range out {
		t.ledger.Leave(e, now)
	}
	for _, e := range in {
		t.ledger.Enter(e, now)
	}
}

// finish tells what follows the last result.
func (t *teller) finish() error {
	end := t.timeline.Times[len(t.timeline.Times)-1]
	if t.opts.Dwell {
		edges, shares := t.shares(t.timeline.Times[0], end)
		for i, share := range shares {
			switch share {
			case 0:
				t.summary.Never++
			case 1:
				t.summary.Always++
			}
			if err := t.say(Record{Kind: Dwell, T: end, In: edges[i : i+1 : i+1], Share: share}); err != nil {
				return err
			}
		}
	}
	t.summary.Range = t.longest.answers()
	t.summary.Connected = t.groups.connected(end)
	return t.say(Record{Kind: End, T: end, Summary: &t.summary})
}

// shares lists by age every link of a series, or the pairs of a track that spent any time in the forest.
func (t *teller) shares(start, end float64) (edges []job.Edge, shares []float64) {
	if table := t.timeline.Table; !table.IsTrack() {
		shares = make([]float64, table.Subjects())
		for link := range shares {
			edges = append(edges, job.Edge(link))
		}
		for link, share := range t.ledger.Shares(start, end) {
			shares[link] = share
		}
		return edges, shares
	}
	type pairShare struct {
		pair  job.Edge
		share float64
	}
	var pairs []pairShare
	for pair, share := range t.ledger.Shares(start, end) {
		if share > 0 {
			pairs = append(pairs, pairShare{pair, share})
		}
	}
	slices.SortFunc(pairs, func(a, b pairShare) int { return cmp.Compare(a.pair, b.pair) })
	for _, p := range pairs {
		edges, shares = append(edges, p.pair), append(shares, p.share)
	}
	return edges, shares
}

// addStats adds the work of one engine, which may be nil, to that of others. Of the sizes it keeps the greatest.
func addStats(all, one *messages.Stats) {
	all.Windows += one.GetWindows()
	all.Messages += one.GetMessages()
	all.IntraSwaps += one.GetIntraSwaps()
	all.DualSwaps += one.GetDualSwaps()
	all.InterSwaps += one.GetInterSwaps()
	all.Clusters = max(all.Clusters, one.GetClusters())
	all.ClusterSize = max(all.ClusterSize, one.GetClusterSize())
	all.LargestCluster = max(all.LargestCluster, one.GetLargestCluster())
	all.LargestKernel = max(all.LargestKernel, one.GetLargestKernel())
	all.KernelBudget = max(all.KernelBudget, one.GetKernelBudget())
}

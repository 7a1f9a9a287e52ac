package partition

import "sync/atomic"

// settle describes the fresh pieces, and makes clusters of them.
func (f *Forest) settle(plan *Plan) []Built {
	w := &f.work
	fresh := w.fresh(plan)
	made, origins := make([]Cluster, len(fresh)), make([]ballot, len(fresh))
	built, ports := make([]Built, len(fresh)), make([][]Port, len(fresh))
	if w.whole {
		f.describeWhole(fresh, built, ports)
	}
	f.inTurns(len(fresh), w.loosened, func(turn, i int) {
		p, self := w.pieces[fresh[i]], fresh[i]
		if built[i].Order == nil {
			built[i], ports[i] = w.describers[turn].describe(f, p.root, func(n int32) bool {
				p := f.firstPiece(n)
				return p != none && w.merged[p] == self
			})
		}
		nodes := built[i].Order.Subtree.U
		made[i] = Cluster{Nodes: nodes, Ports: ports[i], Size: p.size}
		for k := 0; k < len(nodes); k += 1 + len(nodes)/64 {
			origins[i].vote(f.cluster[nodes[k]], 1)
		}
	})
	f.number(made, origins, plan)
	for i, id := range plan.Made {
		built[i].Cluster = id
		for _, n := range made[i].Nodes {
			f.cluster[n], f.piece[n] = id, none
		}
	}
	return built
}

// number puts new clusters in the place of the dissolved ones. Each takes the number of the
// cluster that most of it came from, if that is still to be had, so that few ends move.
func (f *Forest) number(made []Cluster, origins []ballot, plan *Plan) {
	for _, id := range plan.Dissolved {
		f.Clusters[id] = Cluster{}
	}
	plan.Made = make([]int32, len(made))
	for i, c := range made {
		plan.Made[i] = none
		if id := origins[i].leader; id != none && f.Clusters[id].Size == 0 {
			f.Clusters[id], plan.Made[i] = c, id
		}
	}
	idle := len(f.freeClusters)
	for _, id := range plan.Dissolved {
		if f.Clusters[id].Size == 0 {
			f.freeClusters = append(f.freeClusters, id)
		}
	}
	for i, c := range made {
		if plan.Made[i] == none {
			plan.Made[i] = allocate(&f.Clusters, &f.freeClusters)
			f.Clusters[plan.Made[i]] = c
		}
	}
	plan.Retired = append(plan.Retired, f.freeClusters[min(idle, len(f.freeClusters)):]...)
}

// ballot is the Boyer–Moore vote. If one cluster has most of the votes, it is the leader. Otherwise that is some cluster that has any.
type ballot struct{ leader, lead int32 }

func (b *ballot) vote(cluster, votes int32) {
	switch {
	case cluster == b.leader:
		b.lead += votes
	case votes > b.lead:
		b.leader, b.lead = cluster, votes-b.lead
	default:
		b.lead -= votes
	}
}

// inTurns deals n jobs out to two turns, which run at once if they cover enough nodes.
func (f *Forest) inTurns(n, nodes int, job func(turn, i int)) {
	const worthForking = 2048
	var taken atomic.Int32
	take := func(turn int) {
		for i := int(taken.Add(1)) - 1; i < n; i = int(taken.Add(1)) - 1 {
			job(turn, i)
		}
	}
	if nodes < worthForking || n == 1 {
		take(0)
		return
	}
	f.Fork(func() { take(0) }, func() { take(1) })
}

package partition

import "sync/atomic"

// settle makes clusters of the new pieces. Each takes the number of the cluster
// that most of it came from, if that is still to be had, so that few ends move.
func (f *Forest) settle(plan *Plan) {
	w := &f.work
	var fresh []int32
	w.merged.Flatten()
	for i, p := range w.pieces {
		if w.merged[i] == int32(i) && p.standing == none {
			fresh = append(fresh, int32(i))
			plan.Largest = max(plan.Largest, p.size)
		}
	}
	made, origins := make([]Cluster, len(fresh)), make([]int32, len(fresh))
	plan.Built = make([]Built, len(fresh))
	ports := make([][]Port, len(fresh))
	if w.whole {
		f.describeWhole(fresh, plan.Built, ports)
	}
	f.inTurns(len(fresh), w.loosened, func(turn, i int) {
		p, self := w.pieces[fresh[i]], fresh[i]
		if plan.Built[i].Order == nil {
			plan.Built[i], ports[i] = w.describers[turn].describe(f, p.root, func(n int32) bool {
				p := f.firstPiece(n)
				return p != none && w.merged[p] == self
			})
		}
		made[i] = Cluster{Nodes: plan.Built[i].Order.Subtree.U, Ports: ports[i], Size: p.size}
		origins[i] = f.origin(made[i].Nodes)
	})
	for _, id := range plan.Dissolved {
		f.Clusters[id] = Cluster{}
	}
	for i, c := range made {
		if id := origins[i]; id != none && len(f.Clusters[id].Nodes) == 0 {
			f.Clusters[id], plan.Built[i].Cluster = c, id
		}
	}
	idle := len(f.freeClusters)
	for _, id := range plan.Dissolved {
		if len(f.Clusters[id].Nodes) == 0 {
			f.freeClusters = append(f.freeClusters, id)
		}
	}
	for i, c := range made {
		built := &plan.Built[i]
		if built.Cluster == none {
			built.Cluster = allocate(&f.Clusters, &f.freeClusters)
			f.Clusters[built.Cluster] = c
		}
	}
	for i := range made {
		for _, n := range made[i].Nodes {
			f.cluster[n], f.piece[n] = plan.Built[i].Cluster, none
		}
	}
	plan.Retired = append(plan.Retired, f.freeClusters[min(idle, len(f.freeClusters)):]...)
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

// origin is the cluster that most of a sample of the nodes were in, if there is
// one, and otherwise some cluster of theirs or none (the Boyer–Moore vote).
func (f *Forest) origin(nodes []int32) int32 {
	leader, lead := int32(none), 0
	for i := 0; i < len(nodes); i += 1 + len(nodes)/64 {
		switch c := f.cluster[nodes[i]]; {
		case c == leader:
			lead++
		case lead == 0:
			leader = c
		default:
			lead--
		}
	}
	return leader
}

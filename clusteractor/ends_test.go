package clusteractor

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

func (w *world) audit(expected *messages.Build) *messages.Edges {
	return w.do(&messages.Order{Kind: &messages.Order_Audit{Audit: &messages.Audit{Expected: expected}}}, nil).Reply.GetEnds()
}

// wantHeld has the cluster check its subtree and the places of its ends, and compares the ends.
func (w *world) wantHeld() {
	w.Helper()
	w.wantEnds("the cluster's ends", w.audit(w.buildOrder(nil)), w.ends)
}

func (w *world) edit(order *messages.Edit) []*messages.Parcel {
	return w.do(&messages.Order{Kind: &messages.Order_Edit{Edit: order}}, nil).Parcels
}

// editAtRandom removes up to three edges, and adds up to three.
func (w *world) editAtRandom() {
	order := new(messages.Edit)
	for range w.random.IntN(4) {
		if len(w.ends) == 0 {
			break
		}
		id := w.ends[w.random.IntN(len(w.ends))].ID
		for _, e := range w.ends {
			if e.ID == id {
				order.Remove = append(order.Remove, id)
			}
		}
		w.ends = slices.DeleteFunc(w.ends, func(e end) bool { return e.ID == id })
	}
	added := w.drawEnds(w.random.IntN(4))
	order.Add = packed(added)
	w.ends = append(w.ends, added...)
	if parcels := w.edit(order); len(parcels) > 0 {
		w.fail("a plain edit gave up %v", parcels)
	}
}

func TestBuildKeepsItsEndsAndTakesInMore(t *testing.T) {
	eachWorld(t, 100, func(w *world) {
		w.wantHeld()
		// The same nodes make a new subtree, in which every end has another index.
		nodes := w.nodes[tested]
		w.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
		w.directory.Enter(tested, nodes)
		w.drawSubtree(len(nodes))
		w.drawExits()
		first, second, added := w.drawEnds(5), w.drawEnds(2), w.drawEnds(3)
		w.ends = slices.Concat(w.ends, first, second, added)
		w.cluster.handle(&messages.Task{
			Order:   &messages.Order{Kind: &messages.Order_Build{Build: w.buildOrder(added)}},
			Parcels: []*messages.Edges{packed(first), packed(second)},
		})
		w.wantHeld()
	})
}

func TestEditRemovesAndAddsEnds(t *testing.T) {
	eachWorld(t, 100, func(w *world) {
		for range 6 {
			w.editAtRandom()
			w.wantHeld()
		}
	})
}

func TestReleaseSendsEachEndAfterItsNode(t *testing.T) {
	released := 0
	eachWorld(t, 100, func(w *world) {
		// The cluster keeps the front of its preorder, which is a subtree. The rest goes to others.
		kept := 1 + w.random.IntN(len(w.parent))
		for _, node := range w.nodes[tested][kept:] {
			to := (tested + 1 + w.random.Int32N(clusterCount-1)) % clusterCount
			w.nodes[to] = append(w.nodes[to], node)
			w.directory.Enter(to, w.nodes[to])
		}
		want := map[int32][]end{}
		for _, e := range w.ends {
			to := w.place(e.near).Cluster
			want[to] = append(want[to], e)
		}
		w.ends = want[tested]
		delete(want, tested)

		for _, parcel := range w.edit(&messages.Edit{Release: true}) {
			w.wantEnds("a parcel", parcel.Ends, want[parcel.Cluster])
			delete(want, parcel.Cluster)
			released++
		}
		if len(want) > 0 {
			w.fail("no parcel has %v", want)
		}
		w.nodes[tested], w.ports = w.nodes[tested][:kept], w.ports[:1]
		w.do(&messages.Order{Kind: &messages.Order_Build{Build: w.buildOrder(nil)}}, nil)
		w.wantHeld()
	})
	atLeast(t, 50, released, "parcels")
}

func TestLeaveGivesUpEveryEnd(t *testing.T) {
	eachWorld(t, 20, func(w *world) {
		parcels := w.edit(&messages.Edit{Leave: true})
		if len(parcels) != 1 || parcels[0].Cluster != tested {
			w.fail("got the parcels %v", parcels)
		}
		w.wantEnds("the parcel", parcels[0].Ends, w.ends)
		w.ends = nil
		w.wantHeld()
	})
}

func TestAuditPanicsAtADifference(t *testing.T) {
	for what, spoil := range map[string]func(*messages.Build){
		"weight": func(b *messages.Build) { b.Subtree.W[0]++ },
		"parent": func(b *messages.Build) { b.Subtree.V[0]++ },
		"port":   func(b *messages.Build) { b.Ports[0]++ },
		"count":  func(b *messages.Build) { b.Ends++ },
		"node":   func(b *messages.Build) { flat.Filled(b.Subtree.U, len(b.Subtree.U), flat.None) },
	} {
		eachWorld(t, 7, func(w *world) {
			if len(w.ends) == 0 {
				return
			}
			expected := w.buildOrder(nil)
			spoil(expected)
			defer func() {
				if recover() == nil {
					w.fail("the audit passed a wrong %s", what)
				}
			}()
			w.audit(expected)
		})
	}
}

package graph

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// incidence lists the edges at each vertex, which only deleting a vertex needs.
// End 2i is row i at its lower vertex, and 2i+1 at its higher.
type incidence struct {
	first []int32 // by vertex
	ends  []neighbours
}

type neighbours struct{ previous, next int32 }

func (n *incidence) add(i int32, r row) {
	n.first = flat.Extended(n.first, int(r.v)+1, flat.None)
	n.ends = flat.Extended(n.ends, 2*int(i)+2, neighbours{})
	for side, v := range [2]int32{r.u, r.v} {
		end, next := 2*i+int32(side), n.first[v]
		n.first[v] = end
		n.ends[end] = (neighbours{flat.None, next})
		if next != flat.None {
			n.ends[next].previous = end
		}
	}
}

func (n *incidence) remove(i int32, r row) {
	for side, v := range [2]int32{r.u, r.v} {
		at := n.ends[2*i+int32(side)]
		if at.previous == flat.None {
			n.first[v] = at.next
		} else {
			n.ends[at.previous].next = at.next
		}
		if at.next != flat.None {
			n.ends[at.next].previous = at.previous
		}
	}
}

func (n *incidence) some(v int32) int32 {
	if int(v) >= len(n.first) || n.first[v] == flat.None {
		return flat.None
	}
	return n.first[v] / 2
}

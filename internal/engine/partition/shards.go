package partition

import (
	"github.com/kinetic-mst/kmst/internal/engine/carve"
	"github.com/kinetic-mst/kmst/messages"
)

// shard is a connected part of a cluster that is dissolved, or else a new node. Only its cluster knows its inside.
type shard struct {
	// cluster is none for a new node.
	cluster, size int32
	// rim has the nodes from which links leave it. They may be the same.
	rim [2]int32
	// piece is none until the shard has been carved into one.
	piece int32
}

// shardTree is the dissolved clusters and the new nodes, with each shard contracted.
type shardTree struct {
	// shards has those of one cluster after another, each in the order of its reply, and then the new nodes.
	shards []shard
	// exits has every link that leaves a shard, once for each shard that it leaves.
	exits []Port
	// reached has the shard of each part of the region that is being carved.
	reached []reachedShard
}

// reachedShard is a shard with the link that leads to it, from a node of the shard above to one of its own.
type reachedShard struct {
	shard, link int32
	seam
}

// carveShards cuts the tree of the shards into pieces of at most the given size. Each node of a rim then has its piece.
func (f *Forest) carveShards(dissolved []int32, replies []*messages.Shards, size int32) *shardTree {
	count := len(f.loose)
	for _, id := range dissolved {
		count += len(replies[id].Size)
	}
	t := &shardTree{shards: make([]shard, 0, count), exits: make([]Port, 0, 2*count), reached: make([]reachedShard, 0, count)}
	for _, id := range dissolved {
		for i, size := range replies[id].Size {
			t.shards = append(t.shards, shard{id, size, [2]int32(replies[id].Rim[2*i:]), none})
		}
	}
	for _, n := range f.loose {
		if at := &f.nodes[n]; at.degree != none {
			t.shards = append(t.shards, shard{none, 1 + int32(at.ends), [2]int32{n, n}, none})
		}
	}
	// Until all are carved, a node of a rim has its shard in place of a piece.
	for i, s := range t.shards {
		f.piece[s.rim[0]], f.piece[s.rim[1]] = int32(i), int32(i)
	}
	for i := range t.shards {
		if t.shards[i].piece == none {
			f.carveShardsAround(t, int32(i), size)
		}
	}
	for _, s := range t.shards {
		f.piece[s.rim[0]], f.piece[s.rim[1]] = s.piece, s.piece
	}
	return t
}

// carveShardsAround cuts one connected region of shards into pieces.
func (f *Forest) carveShardsAround(t *shardTree, start, size int32) {
	w := &f.work
	w.parts = append(w.parts[:0], carve.Part{Parent: none})
	t.reached = append(t.reached[:0], reachedShard{shard: start, link: none})
	for i := 0; i < len(t.reached); i++ { //nolint:intrange // the loop reaches more shards
		s := &t.shards[t.reached[i].shard]
		w.parts[i].Size = s.size
		f.followExits(t, int32(i), s.rim[0])
		if s.rim[1] != s.rim[0] {
			f.followExits(t, int32(i), s.rim[1])
		}
	}
	carve.Cut(w.parts, size)
	for i, r := range t.reached {
		part, s := &w.parts[i], &t.shards[r.shard]
		if part.Absorbed {
			s.piece = t.shards[t.reached[part.Parent].shard].piece
			continue
		}
		s.piece = w.addCarved(part, s.rim[0])
		if part.Parent != none {
			w.seams = append(w.seams, r.seam)
		}
	}
}

// followExits takes the links by which a node leads out of its shard, which is the given part of the region.
func (f *Forest) followExits(t *shardTree, part, n int32) {
	w, at := &f.work, &f.nodes[n]
	for slot, peer := range at.peers[:at.degree] {
		link, beyond := at.links[slot], f.piece[peer]
		standing := beyond == none && !f.Clusters[f.cluster[peer]].reshaped
		if !standing && (beyond == none || beyond == f.piece[n]) {
			continue
		}
		w.parts[part].Degree++
		t.exits = append(t.exits, Port{n, link})
		if standing {
			w.seams = append(w.seams, seam{n, peer})
		} else if link != t.reached[part].link {
			w.parts = append(w.parts, carve.Part{Parent: part})
			t.reached = append(t.reached, reachedShard{beyond, link, seam{n, peer}})
		}
	}
}

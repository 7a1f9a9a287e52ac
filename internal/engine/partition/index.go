package partition

import "math/bits"

// index finds a link by its ID. It is a hash table with linear probing, and takes half the memory of a map.
type index struct {
	// A slot has the leading half of an ID's hash, and then its link's number plus one. A free slot is zero.
	slots []uint64
	count int
	// warmth sums what warm reads, so that the compiler cannot leave the reads out.
	warmth uint64
}

func hash(id uint64) uint64 { return id * 0x9e3779b97f4a7c15 &^ (1<<32 - 1) }

// home is the first slot to try for a hash or an entry.
func (x *index) home(entry uint64) int {
	home, _ := bits.Mul64(entry&^(1<<32-1), uint64(len(x.slots)))
	return int(home)
}

func (x *index) after(i int) int {
	i++
	if i == len(x.slots) {
		return 0
	}
	return i
}

// reserve makes room for so many links in all.
func (x *index) reserve(count int) {
	if 3*count < 2*len(x.slots) {
		return
	}
	old := x.slots
	x.slots = make([]uint64, max(2*count, 2*len(old), 16))
	for _, entry := range old {
		if entry != 0 {
			x.enter(entry)
		}
	}
}

func (x *index) add(id uint64, l int32) {
	x.count++
	x.reserve(x.count)
	x.enter(hash(id) | uint64(l+1))
}

// warm brings the home slots of some IDs into the cache.
func (x *index) warm(ids []uint64) {
	if len(x.slots) == 0 {
		return
	}
	sum := uint64(0)
	for _, id := range ids {
		sum += x.slots[x.home(hash(id))]
	}
	x.warmth = sum
}

func (x *index) enter(entry uint64) {
	i := x.home(entry)
	for x.slots[i] != 0 {
		i = x.after(i)
	}
	x.slots[i] = entry
}

// find returns the link's number, or none.
func (x *index) find(links []link, id uint64) int32 {
	wanted := hash(id)
	for i := x.home(wanted); x.count > 0 && x.slots[i] != 0; i = x.after(i) {
		if l := int32(x.slots[i]) - 1; x.slots[i]>>32 == wanted>>32 && links[l].ID == id {
			return l
		}
	}
	return none
}

// remove closes the hole with any later entry that could not be found across it.
func (x *index) remove(id uint64, l int32) {
	hole := x.home(hash(id))
	for int32(x.slots[hole]) != l+1 {
		hole = x.after(hole)
	}
	for i := x.after(hole); x.slots[i] != 0; i = x.after(i) {
		if home := x.home(x.slots[i]); hole < i && (home <= hole || home > i) || hole > i && home <= hole && home > i {
			x.slots[hole], hole = x.slots[i], i
		}
	}
	x.slots[hole], x.count = 0, x.count-1
}

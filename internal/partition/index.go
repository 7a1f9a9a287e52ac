package partition

import "math/bits"

// index finds a link by its ID. It is a hash table of link numbers alone, with
// linear probing, and takes a quarter of the memory of a map.
type index struct {
	slots []int32 // a link's number plus one, or zero
	count int
}

func (x *index) home(id uint64) int {
	home, _ := bits.Mul64(id*0x9e3779b97f4a7c15, uint64(len(x.slots)))
	return int(home)
}

func (x *index) after(i int) int {
	if i++; i == len(x.slots) {
		return 0
	}
	return i
}

// reserve makes room for so many links in all.
func (x *index) reserve(links []link, count int) {
	if 3*count < 2*len(x.slots) {
		return
	}
	old := x.slots
	x.slots, x.count = make([]int32, max(2*count, 2*len(old), 16)), 0
	for _, entry := range old {
		if entry != 0 {
			x.add(links, entry-1)
		}
	}
}

func (x *index) add(links []link, l int32) {
	x.reserve(links, x.count+1)
	i := x.home(links[l].ID)
	for x.slots[i] != 0 {
		i = x.after(i)
	}
	x.slots[i], x.count = l+1, x.count+1
}

// find returns the link's number, or none.
func (x *index) find(links []link, id uint64) int32 {
	for i := x.home(id); x.count > 0 && x.slots[i] != 0; i = x.after(i) {
		if l := x.slots[i] - 1; links[l].ID == id {
			return l
		}
	}
	return none
}

// remove closes the hole with any later entry that could not be found across it.
func (x *index) remove(links []link, l int32) {
	hole := x.home(links[l].ID)
	for x.slots[hole] != l+1 {
		hole = x.after(hole)
	}
	for i := x.after(hole); x.slots[i] != 0; i = x.after(i) {
		if home := x.home(links[x.slots[i]-1].ID); hole < i && (home <= hole || home > i) || hole > i && home <= hole && home > i {
			x.slots[hole], hole = x.slots[i], i
		}
	}
	x.slots[hole], x.count = 0, x.count-1
}

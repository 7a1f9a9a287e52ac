package actors

import "github.com/kinetic-mst/kmst/messages"

// inbox admits each Delivery to a host once, in whatever order and however often they come.
type inbox struct {
	count   uint64           // admitted
	settled map[int32]uint64 // by sender: all up to this number have been
	ahead   map[deliveryID]bool
}

type deliveryID struct {
	sender int32
	number uint64
}

func newInbox() inbox { return inbox{settled: map[int32]uint64{}, ahead: map[deliveryID]bool{}} }

// admit reports whether the delivery is new.
func (in *inbox) admit(d *messages.Delivery) bool {
	id := deliveryID{d.Sender, d.Number}
	if id.number <= in.settled[id.sender] || in.ahead[id] {
		return false
	}
	in.count++
	in.ahead[id] = true
	for id.number = in.settled[id.sender] + 1; in.ahead[id]; id.number++ {
		delete(in.ahead, id)
		in.settled[id.sender] = id.number
	}
	return true
}

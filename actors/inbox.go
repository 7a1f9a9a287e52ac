package actors

import "github.com/kinetic-mst/kmst/messages"

// inbox admits each Delivery to a host once, in whatever order and however often they come.
type inbox struct {
	count   uint64              // how many deliveries have been admitted
	settled map[int32]uint64    // by sender: every delivery up to this number has been admitted
	ahead   map[deliveryID]bool // the deliveries that were admitted while an earlier one was missing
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
	for next := (deliveryID{id.sender, in.settled[id.sender] + 1}); in.ahead[next]; next.number++ {
		delete(in.ahead, next)
		in.settled[id.sender] = next.number
	}
	return true
}

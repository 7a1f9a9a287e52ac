package actors

import (
	"slices"

	"github.com/kinetic-mst/kmst/messages"
)

// moment is what a coordinator may be doing when a host is lost.
type moment string

const (
	betweenWindows moment = "between windows"
	inWindow       moment = "in a window" // Its kind is known only from its response.
	inSweep        moment = "in a sweep"
	inStillWindow  moment = "in a still window"
	inMovingWindow moment = "in a moving window"
	inOpenWindow   moment = "in an open window"
	inLoad         moment = "in a load"
	inPublishing   moment = "in a publishing"
	inCarving      moment = "in a carving"
	inHandOver     moment = "in a hand-over"
	inJoining      moment = "in a joining"
	inMove         moment = "in a move"
	inMending      moment = "in a mending"
)

var moments = []moment{
	betweenWindows, inSweep, inStillWindow, inMovingWindow, inOpenWindow, inLoad,
	inCarving, inHandOver, inJoining, inPublishing, inMove, inMending,
}

const (
	mendedOnRequest = "mended on request"
	mendedUnsaved   = "mended with several windows unsaved"
)

func mendedLoss(m moment) string { return "mended a loss " + string(m) }

// witness stands between a graph and its engine, and notes which partial rebuilds the engine comes through.
// It changes no message. A loss counts as seen only once clusters have been rebuilt after it.
type witness struct {
	*Engine
	seen map[string]bool

	// request is the one in progress, or nil, and round is its latest.
	request   *messages.Request
	round     *messages.Round
	refilling bool

	// now and mended are as of the last response.
	now    float64
	mended int64
	// unmended has the moments of the losses since clusters were last rebuilt.
	unmended []moment
	// unsaved counts the windows whose steps the store does not have yet.
	unsaved int
}

// note is told of each message to the coordinator or the router.
func (w *witness) note(message any) {
	switch m := message.(type) {
	case *messages.Request:
		w.refilling = m.GetRefill() != nil
		if !w.refilling {
			w.request, w.round = m, nil
		}
	case *messages.Round:
		w.round = m
	}
}

func (w *witness) inWindow() bool { return w.request.GetWindow() != nil }

func (w *witness) noteLoss() {
	placing := len(w.round.GetPlacements()) > 0
	var order *messages.Order // The orders of a round are all of one kind.
	if orders := w.round.GetOrders(); len(orders) > 0 {
		order = orders[0]
	}
	switch request := w.request; {
	case request == nil:
		w.unmended = append(w.unmended, betweenWindows)
	case request.GetSpan() != nil, request.GetPlant() != nil, request.GetFill() != nil:
		w.unmended = append(w.unmended, inLoad)
	case request.GetMove() != nil:
		w.unmended = append(w.unmended, inMove)
	case w.refilling, placing && len(w.round.Retired) > 0:
		w.unmended = append(w.unmended, inMending)
	case order.GetCarve() != nil:
		w.unmended = append(w.unmended, inCarving)
	case order.GetHandOver() != nil:
		w.unmended = append(w.unmended, inHandOver)
	case order.GetJoin() != nil:
		w.unmended = append(w.unmended, inJoining)
	case placing:
		w.unmended = append(w.unmended, inPublishing)
	case len(w.round.GetScene().GetSide()) > 0:
		w.unmended = append(w.unmended, inOpenWindow)
	case w.inWindow():
		w.unmended = append(w.unmended, inWindow)
	}
}

func (w *witness) Ask(request *messages.Request) (*messages.Response, error) {
	response, err := w.Engine.Ask(request)
	if err == nil && response.Stats != nil { // The responses within a refill have none.
		w.conclude(response)
	}
	return response, err
}

func (w *witness) Balance(addresses []string) (map[string]Share, int, error) {
	shares, moved, err := w.Engine.Balance(addresses)
	w.request = nil
	return shares, moved, err
}

func (w *witness) conclude(response *messages.Response) {
	if slices.Contains(w.unmended, inWindow) {
		w.unmended = slices.DeleteFunc(w.unmended, func(m moment) bool { return m == inWindow })
		w.unmended = append(w.unmended, w.kindOf(response))
	}
	if response.Stats.MendedClusters > w.mended {
		for _, m := range w.unmended {
			w.seen[mendedLoss(m)] = true
		}
		if w.request.GetMend() != nil {
			w.seen[mendedOnRequest] = true
		}
		if w.unsaved > 1 {
			w.seen[mendedUnsaved] = true
		}
		w.unmended = nil
	}
	if response.Steps > 0 && slices.ContainsFunc(w.request.GetWindow().GetAction(), isUpdate) {
		w.unsaved++
	}
	w.request, w.now, w.mended = nil, response.Now, response.Stats.MendedClusters
}

func isUpdate(a messages.Action) bool { return a != messages.Action_ACTION_BOTTLENECK }

func (w *witness) kindOf(response *messages.Response) moment {
	switch {
	case response.Steps > 0 && response.Now > w.now:
		return inMovingWindow
	case response.Steps > 0:
		return inStillWindow
	}
	return inSweep
}

package coordinator

import (
	"sync/atomic"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// Small windows make the horizon near, and a ceiling then holds many edges back.
func TestColdEdgesChangeNoAnswer(t *testing.T) {
	var cooled, loadedCold atomic.Int64
	t.Run("runs", func(t *testing.T) {
		eachUnloadedRun(t, 40, func(r *randomRun, edges []exact.Edge) {
			r.settings.Batch, r.settings.ClusterSize, r.settings.KernelBudget, r.settings.Audit = 0, 40, 24, true
			r.forest.cold.allowed, r.sweepUntil = true, new(r.Float64())
			r.host.observe = func(round *messages.Round, _ []*messages.Reply) {
				for _, order := range round.Orders {
					if order.GetEdit().GetCool() {
						cooled.Add(1)
					}
					loadedCold.Add(int64(len(order.GetEdit().GetCold().GetId())))
				}
			}
			r.load(edges)
			for range 8 {
				r.run(nil, r.now+2*r.Float64())
				r.anyRequest()
			}
			r.run(nil, never)
		})
	})
	if cooled.Load() == 0 || loadedCold.Load() == 0 {
		t.Errorf("%d clusters cooled, and %d edges were loaded cold", cooled.Load(), loadedCold.Load())
	}
}

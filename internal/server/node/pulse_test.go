package node

import (
	"net/http"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// statusRecorder notes each status, and whether the handler's header went with it.
type statusRecorder struct {
	http.ResponseWriter
	header   http.Header
	statuses []int
	typed    []bool
}

func (r *statusRecorder) Header() http.Header { return r.header }

func (r *statusRecorder) WriteHeader(status int) {
	r.statuses = append(r.statuses, status)
	r.typed = append(r.typed, r.header.Get("Content-Type") != "")
}

func TestPulsesComeOnlyWhileWorkGoesOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stalled atomic.Bool
		recorder := &statusRecorder{header: http.Header{}}
		w := startPulses(recorder, func() bool { return !stalled.Load() })
		w.Header().Set("Content-Type", "text/plain")
		time.Sleep(wire.PulseEvery * 5 / 2)
		stalled.Store(true)
		time.Sleep(time.Minute)
		stalled.Store(false)
		w.WriteHeader(http.StatusOK)
		time.Sleep(time.Minute)
		w.Header().Set("Trailer", "late")

		want := []int{http.StatusProcessing, http.StatusProcessing, http.StatusOK}
		if !slices.Equal(recorder.statuses, want) || !slices.Equal(recorder.typed, []bool{false, false, true}) || recorder.header.Get("Trailer") != "late" {
			t.Errorf("the statuses are %v, typed %v, and the header is %v", recorder.statuses, recorder.typed, recorder.header)
		}
	})
}

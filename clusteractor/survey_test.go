package clusteractor

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

func (w *world) survey(order *messages.Survey, scene *messages.Scene) *messages.Findings {
	return w.do(&messages.Order{Kind: &messages.Order_Survey{Survey: order}}, scene).Reply.GetFindings()
}

// certify surveys for failures, telling the cluster which port leads to each other cluster.
func (w *world) certify(fleeting bool) (firstFailure float64) {
	order := &messages.Survey{Certify: true, Below: w.random.Int32N(2), BelowFrom: 10, BelowTo: 12}
	scene := w.scene()
	scene.Fleeting = fleeting
	for _, exit := range w.exit {
		positions := []int32{order.BelowFrom - 1, order.BelowTo}
		if exit == order.Below {
			positions = []int32{order.BelowFrom, order.BelowTo - 1}
		}
		scene.Position = append(scene.Position, positions[w.random.IntN(2)])
	}
	return w.survey(order, scene).FirstFailure
}

// failing is an end, and the first time at which it is lighter than a link.
type failing struct {
	end
	when float64
}

// failures lists the ends that fail against the cluster's links by the time until. An edge
// within the cluster is listed once, by the end that comes first in the preorder.
func (w *world) failures() (failures []failing) {
	for _, e := range w.ends {
		if far := w.place(e.far); far.Cluster == tested && far.Index < w.place(e.near).Index {
			continue
		}
		when := never
		for _, link := range w.pathOf(e) {
			if link.Slope > e.Slope {
				when = min(when, exact.Crossing(link, e.Line))
			}
		}
		if when <= w.until {
			failures = append(failures, failing{e, when})
		}
	}
	return failures
}

// wantFirstFailure certifies the cluster, and returns the failures that it should have found.
func (w *world) wantFirstFailure(fleeting bool) []failing {
	w.Helper()
	failures, want := w.failures(), never
	for _, f := range failures {
		want = min(want, f.when)
	}
	if got := w.certify(fleeting); got != want {
		w.fail("the first failure in [%v, %v] is at %v, want %v", w.now, w.until, got, want)
	}
	return failures
}

func TestSurveyFindsTheFirstFailure(t *testing.T) {
	var timed, searched, dual int
	eachWorld(t, 600, func(w *world) {
		w.wantFirstFailure(w.random.IntN(2) == 0)
		timed += len(w.cluster.timed)
		searched += len(w.cluster.intra)
		dual += len(w.cluster.dual[0]) + len(w.cluster.dual[1])
	})
	atLeast(t, 500, timed, "intra-cluster failures timed by walking")
	atLeast(t, 500, searched, "intra-cluster failures left to the parametric search")
	atLeast(t, 500, dual, "dual-cluster failures")
}

// A survey reports only the least of its times, which seldom is one that the parametric
// search gave. So this test reads the result of that search itself.
func TestParametricSearchFindsTheFirstUntimedFailure(t *testing.T) {
	searches := 0
	eachWorld(t, 1000, func(w *world) {
		w.certify(false)
		if len(w.cluster.intra) == 0 {
			return
		}
		searches++
		untimed := map[uint64]bool{}
		for _, x := range w.cluster.intra {
			untimed[w.cluster.line(x.end).ID] = true
		}
		want := never
		for _, f := range w.failures() {
			if untimed[f.ID] {
				want = min(want, f.when)
			}
		}
		if got := w.cluster.intraFirst; got != want {
			w.fail("the search found %v, want %v", got, want)
		}
	})
	atLeast(t, 20, searches, "parametric searches")
}

func TestSurveyFollowsChanges(t *testing.T) {
	for name, change := range map[string]func(*world){
		"of the ends":    (*world).editAtRandom,
		"of the horizon": func(w *world) { w.until += 2 },
		"of the subtree": func(w *world) {
			for i := range w.links {
				if w.links[i].Real() {
					w.links[i].W--
				}
			}
			w.do(&messages.Order{Kind: &messages.Order_Build{Build: w.buildOrder(nil)}}, nil)
		},
		"of the contracted tree": func(w *world) {
			if w.eitherPort {
				w.drawExits()
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			eachWorld(t, 150, func(w *world) {
				w.certify(w.random.IntN(2) == 0)
				change(w)
				w.wantProbe(w.until, w.wantFirstFailure(false), nil)
			})
		})
	}
}

func TestSurveyReportsTheSpine(t *testing.T) {
	long := 0
	eachWorld(t, 600, func(w *world) {
		spine := w.survey(&messages.Survey{Spine: true}, nil).Spine
		var want []exact.Line
		if len(w.ports) == 2 {
			want = w.pathHull(w.path(w.ports[1], 0))
		}
		if got := columns.Lines(nil, spine); !slices.Equal(got, want) {
			w.fail("the spine's hull is %v, want %v", got, want)
		}
		if len(want) > 2 {
			long++
		}
	})
	atLeast(t, 10, long, "spines with three lines or more")
}

func TestSurveyReportsPairHulls(t *testing.T) {
	long := 0
	eachWorld(t, 400, func(w *world) {
		scene := w.scene()
		for id := range scene.Pairing {
			scene.Pairing[id] = w.random.IntN(2) == 0
		}
		lines, byAge := map[int32][]exact.Line{}, map[uint64]end{}
		for _, e := range w.ends {
			// A cluster with a lower number speaks for the pair, if it reports too.
			if far := w.place(e.far).Cluster; far > tested || far < tested && !scene.Pairing[far] {
				lines[far] = append(lines[far], e.Line)
				byAge[e.ID] = e
			}
		}

		found := w.survey(&messages.Survey{Pairs: true}, scene)
		if len(found.Far) != len(lines) {
			w.fail("there are hulls for the clusters %v, want %d", found.Far, len(lines))
		}
		hulls := unpacked(found.Hulls)
		for i, far := range found.Far {
			var want []end
			for _, l := range w.hull(lines[far], false) {
				want = append(want, byAge[l.ID])
			}
			if got := hulls[:found.HullSize[i]]; !slices.Equal(got, want) {
				w.fail("the hull toward cluster %d is %v, want %v", far, got, want)
			}
			hulls = hulls[len(want):]
			if len(want) > 2 {
				long++
			}
		}
	})
	atLeast(t, 20, long, "pair hulls with three lines or more")
}

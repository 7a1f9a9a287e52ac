package coordinator

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

var rewrite = flag.Bool("rewrite", false, "write the transcripts in testdata afresh")

// TestScripts runs each file in testdata. Its indented lines are the transcript: the rounds
// that the coordinator sends, and the events that it finds. The rest are comments, and commands:
//
//	settings Z BATCH        the cluster size and the batch; this comes first
//	open N                  a window opens after so many small steps and swaps
//	edge ab W SLOPE         an edge of the graph to load, between vertices named by one letter each
//	load
//	at T                    the time of the updates that follow
//	set ab W SLOPE, del ab  an update, which waits for the next run
//	run T                   take the updates, and go on to T
//	next                    peek at the next swap
//	clusters                list them, which publishes the forest
//	lose CLUSTER N          the host of that cluster alone is lost in the Nth round from now
//
// Every event is also checked against brute force, so -rewrite cannot bless a wrong answer.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got := play(t, string(want))
			if *rewrite {
				err = os.WriteFile(path, []byte(got), 0o600)
			} else if got != string(want) {
				err = fmt.Errorf("the transcript has changed; if that is meant, run with -rewrite and read the diff\n%s", got)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// script is a driver that writes down what it sees.
type script struct {
	*driver
	transcript strings.Builder
	// names has the edges by age, from 1, and edges has them by name as the updates so far leave them.
	names   []string
	edges   map[string]exact.Edge
	toLoad  []exact.Edge
	updates []update
	at      float64
}

func play(t *testing.T, text string) string {
	s := &script{names: []string{""}, edges: map[string]exact.Edge{}}
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, " ") {
			continue
		}
		s.transcript.WriteString(line)
		if words := strings.Fields(line); len(words) > 0 && words[0] != "#" {
			s.command(t, words)
		}
	}
	return s.transcript.String()
}

func (s *script) say(format string, args ...any) {
	fmt.Fprintf(&s.transcript, "    "+format+"\n", args...)
}

func (s *script) command(t *testing.T, words []string) {
	number := func(i int) float64 {
		x, err := strconv.ParseFloat(words[i], 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	switch words[0] {
	case "settings":
		s.start(t, &messages.Settings{ClusterSize: int32(number(1)), Batch: int32(number(2))})
	case "open":
		s.settings.OpenAfter = int32(number(1))
	case "edge":
		s.toLoad = append(s.toLoad, *s.set(words[1], number(2), number(3)).insert)
	case "load":
		s.load(s.toLoad)
	case "at":
		s.at = number(1)
	case "set":
		s.updates = append(s.updates, s.set(words[1], number(2), number(3)))
	case "del":
		s.updates = append(s.updates, update{t: s.at, remove: new(s.edges[words[1]])})
		delete(s.edges, words[1])
	case "run":
		s.run(s.updates, number(1))
		s.updates, s.at = nil, s.now
	case "next":
		s.say("the next swap is at %.4g", s.next())
	case "clusters":
		s.listClusters()
	case "lose":
		s.loseLater(int32(number(1)), uint64(number(2)))
	default:
		t.Fatalf("there is no command %q", words[0])
	}
}

func (s *script) start(t *testing.T, settings *messages.Settings) {
	s.driver = newDriver(t, settings)
	s.host.observe = s.describeRound
	s.onRefill = func() { s.say("read the graph's edges again") }
	s.onEvent = func(t float64, out, in []uint64) { s.say("t = %.4g: out %s, in %s", t, s.named(out), s.named(in)) }
	s.onWindow = func(r *messages.Response) { s.say("the window ends at %.4g, with %d steps taken", r.Now, r.Steps) }
}

func (s *script) loseLater(cluster int32, rounds uint64) {
	fatal := s.forest.published.rounds.sent + rounds
	s.host.lose = func(round *messages.Round) ([]int32, bool) {
		if round.Number != fatal {
			return nil, false
		}
		s.say("the host of cluster %d is lost during the next round", cluster)
		return []int32{cluster}, true
	}
}

func (s *script) set(name string, w, slope float64) update {
	u := update{t: s.at}
	e, exists := s.edges[name]
	if exists {
		u.remove = new(e)
	} else {
		e = exact.Edge{U: int32(name[0] - 'a'), V: int32(name[1] - 'a'), Line: exact.Line{ID: uint64(len(s.names))}}
		s.names = append(s.names, name)
	}
	e.W, e.Slope = w, slope
	s.edges[name], u.insert = e, &e
	return u
}

// named leaves out ties and gaps.
func (s *script) named(ids []uint64) string {
	var names []string
	for _, id := range ids {
		if id > 0 && id < uint64(len(s.names)) {
			names = append(names, s.names[id])
		}
	}
	return "[" + strings.Join(names, " ") + "]"
}

func (s *script) listClusters() {
	c := s.forest.clusters()
	for _, id := range c.tree.order {
		links := s.named(c.partition.Describe(id).Subtree.Id)
		if parent := c.tree.places[id].parent; parent < 0 {
			s.say("cluster %d holds %s", id, links)
		} else {
			_, link := c.partition.Across(c.upPort(id))
			s.say("cluster %d holds %s, and hangs from %d by %s", id, links, parent, s.named([]uint64{link.ID}))
		}
	}
}

// describeRound writes one line. The orders of a round are all of one kind.
func (s *script) describeRound(round *messages.Round, replies []*messages.Reply) {
	if len(round.Orders) == 0 && len(round.Retired) > 0 {
		s.say("retire %v, and place %d clusters", round.Retired, len(round.Placements))
		return
	}
	if len(round.Orders) == 0 {
		s.say("place %d clusters", len(round.Placements))
		return
	}
	if round.Orders[0].GetHandOver() == nil && len(round.Placements) > 0 {
		s.say("place %d clusters", len(round.Placements))
	}
	var ids []int32
	var found []uint64
	count := int32(0)
	for i, order := range round.Orders {
		ids = append(ids, order.Cluster)
		count += replies[i].GetFailures().GetCount() + int32(len(replies[i].GetShards().GetSize()))
		for _, list := range []*messages.Edges{replies[i].GetFailures().GetEnds(), replies[i].GetEnds(), replies[i].GetSkeleton().GetEdges()} {
			found = append(found, list.GetId()...)
		}
	}
	switch order := round.Orders[0].Kind.(type) {
	case *messages.Order_Edit:
		s.say("edit %v", ids)
	case *messages.Order_Build:
		s.say("build %v", ids)
	case *messages.Order_Carve:
		s.say("carve %v into %d shards", ids, count)
	case *messages.Order_HandOver:
		s.say("hand over from %v", ids)
	case *messages.Order_Join:
		s.say("join %v", ids)
	case *messages.Order_Survey:
		s.say("survey %v up to %.4g", ids, round.Scene.Until)
	case *messages.Order_Probe:
		if order.Probe.Again || order.Probe.Collect {
			s.say("collect from %v: %s", ids, s.named(found))
		} else {
			s.say("count in %v by %.4g: %d", ids, round.Scene.Until, count)
		}
	case *messages.Order_Compress:
		s.say("compress %v: %s", ids, s.named(found))
	case *messages.Order_Break:
		s.say("break %v", ids)
	case *messages.Order_Across:
		what := "the lightest"
		if order.Across.Most > 0 {
			what = "all lighter than " + s.named([]uint64{order.Across.Id})
		}
		s.say("ask %v for %s across the cut at %.4g: %s", ids, what, round.Scene.Now, s.named(found))
	case *messages.Order_Reconnect:
		s.say("reconnect %v: %s", ids, s.named(found))
	}
}

package node

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/replica"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// A node that runs out of memory is killed without warning, and the next leader would
// build the same engine and die too. So a leader notes in the log each large build that it
// begins, with the nodes that take part, and takes the note away when the build ends well.
// A graph that is left with a note, and one of whose nodes has since died, is suspended:
// only a call builds its engine.
const (
	// The build of a graph whose engine takes less than this is not noted. It cannot be to blame.
	leastNotedBytes = 16 << 20
	// By this time after a build was cut off, gossip has told whether a node died in it.
	verdictTime = 15 * time.Second
	// After a second such build in a row, not even a call starts a third for this long.
	// A client's usual patience runs out first, so its retries do not kill every node in turn.
	holdTime = 35 * time.Second
)

// casualty is the address of a node that took part in a build and has since died or fallen silent, or "".
func (lead *leadership) casualty(b *store.Build) string {
	members, servers := lead.members(), lead.replica.Servers()
	for _, builder := range b.GetNodes() {
		sameProcess := slices.ContainsFunc(members, func(p actors.Peer) bool { return p.Id == builder.Id && p.Boot == builder.Boot })
		// Raft knows of a dead leader some seconds before gossip does.
		silent := slices.ContainsFunc(servers, func(s replica.Server) bool {
			return s.ID == builder.Id && (s.Lag == replica.UnknownLag || !s.Responsive())
		})
		if !sameProcess || silent {
			return builder.Address
		}
	}
	return ""
}

// suspension says why a graph's engine is not built unasked, or is "".
func (lead *leadership) suspension(g *store.Graph) string {
	if lead.hasEngine(g) {
		return ""
	}
	if address := lead.casualty(g.UnfinishedBuild()); address != "" {
		return fmt.Sprintf("%s was lost while its engine was being built, perhaps for lack of memory", address)
	}
	if shortage := lead.capacityFor(g.Id).shortage(footprintOf(g)); shortage != "" {
		return "its engine does not fit in memory: " + shortage
	}
	return ""
}

// hasEngine reports whether the graph has an engine, or one is being built.
func (lead *leadership) hasEngine(g *store.Graph) bool { return lead.tenureOf(g.Id) != nil }

// cutOffFor is how long this leader has known that the graph's last build did not end well.
func (s *served) cutOffFor() time.Duration {
	if s.cutOff.IsZero() {
		s.cutOff = time.Now()
	}
	return time.Since(s.cutOff)
}

// mayBuildUnasked reports whether to build an engine that no call has asked for. The caller has the graph's turn.
func (s *served) mayBuildUnasked(g *store.Graph) bool {
	if g.UnfinishedBuild() != nil && s.cutOffFor() < verdictTime {
		return false
	}
	return time.Now().After(s.retryAt) && !s.leadership.draining() && s.leadership.suspension(g) == ""
}

// beginBuild chooses an owner for a graph that has no engine. It refuses a build that is all but sure to kill a
// node, and notes any other that could. The nodes may change at any moment, so a refusal tells the client to try again.
func (s *served) beginBuild(g *store.Graph) (*tenure, error) {
	lead, last := s.leadership, g.UnfinishedBuild()
	if shortage := lead.capacityFor(g.Id).shortageAlone(footprintOf(g)); shortage != "" {
		return nil, unavailable("the graph %s does not fit in memory: %s; add nodes or memory, or drop the graph", model.Quote(g.Label()), shortage)
	}
	if address := lead.casualty(last); address != "" && last.Earlier > 0 && s.cutOffFor() < holdTime {
		return nil, unavailable("the graph %s is suspended: its engine failed to build %d times in a row, and %s was lost, perhaps for lack of memory; add nodes or memory, or drop the graph",
			model.Quote(g.Label()), last.Earlier+1, address)
	}
	s.cutOff = time.Time{}
	t := s.place(g)
	if err := lead.noteBuild(g, t.owner); err != nil {
		s.tenure.Store(nil)
		return nil, err
	}
	return t, nil
}

func (lead *leadership) noteBuild(g *store.Graph, owner actors.Peer) error {
	// Queries go on while the disks are full, so then the build goes unnoted.
	if size := footprintOf(g); size.atOwner()+size.atHosts() < leastNotedBytes || lead.room() != nil {
		return nil
	}
	note := &store.Build{Id: g.Id, Version: g.Version}
	if last := g.UnfinishedBuild(); last != nil {
		note.Earlier = last.Earlier + 1
	}
	builders := []actors.Peer{owner}
	if lead.spreads(g) {
		builders = append(builders, lead.owners().hosts(owner)...)
	}
	for _, p := range builders {
		note.Nodes = append(note.Nodes, &store.Builder{Id: p.Id, Boot: p.Boot, Address: p.Address})
	}
	if err := lead.commit(note.Command()); !errors.Is(err, model.ErrLimit) {
		return err
	}
	return nil
}

// endBuild takes away a graph's note, if it has one. If that fails, tend tries again.
func (lead *leadership) endBuild(id string) {
	if lead.replica.Store.Graph(id).GetBuild() != nil {
		_ = lead.commit((&store.Build{Id: id}).Command())
	}
}

// excuseBuilds takes away the notes of the builds under way, as this leader is about to stop of its own accord.
func (lead *leadership) excuseBuilds(ctx context.Context) {
	for _, g := range lead.replica.Store.Graphs() {
		if g.Build != nil && lead.hasEngine(g) {
			_ = lead.replica.Commit(ctx, (&store.Build{Id: g.Id}).Command()) // If this fails, the graph is suspended until it is called.
		}
	}
}

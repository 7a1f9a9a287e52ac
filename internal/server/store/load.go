package store

import (
	"encoding/binary"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	// MaxGraphs bounds the catalogue, temporary graphs and unfinished loads included.
	MaxGraphs = 1024
	// maxLoaded bounds the vertices of a load, and its edges.
	maxLoaded = 1 << 30
	// mostSetting bounds the cluster size and the batch, which the engine doubles in 32 bits.
	mostSetting = 1 << 29
	// A page fills most of one of Pebble's blocks.
	pageBytes = 3 << 10
)

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", model.ErrInvalid, fmt.Sprintf(format, args...))
}

// CheckPart refuses a part that is bad in itself. One that passes may go into the log.
func CheckPart(p *wire.LoadRequest) error {
	n := len(p.U)
	switch {
	case len(p.V) != n || len(p.W) != n || len(p.Slope) != n && len(p.Slope) > 0 || len(p.Key) != n && len(p.Key) > 0:
		return invalid("u, v and w must be equally long, and slope and key too unless they are empty")
	case !model.Finite(p.Settings.GetFrom()):
		return invalid("the clock cannot start at %v", p.Settings.From)
	case p.Settings.GetClusterSize() == 1:
		return invalid("the cluster size must be at least 2")
	case max(p.Settings.GetClusterSize(), p.Settings.GetBatch()) > mostSetting:
		return invalid("the cluster size and the batch must be at most %d", mostSetting)
	}
	for _, name := range p.Vertices {
		if err := model.CheckName(name); err != nil {
			return err
		}
	}
	for i := range n {
		r := partRow(p, i)
		if !model.Finite(r.W) || !model.Finite(r.Slope) {
			return invalid("edge %d of part %d has weight %v and slope %v; both must be finite", i, p.Part, r.W, r.Slope)
		}
		if r.Key != "" {
			if err := model.CheckName(r.Key); err != nil {
				return err
			}
		}
	}
	return nil
}

// partRow returns edge i, without an age.
func partRow(p *wire.LoadRequest, i int) model.Row {
	r := model.Row{U: int32(p.U[i]), V: int32(p.V[i]), W: model.Unsigned(p.W[i])}
	if len(p.Slope) > 0 {
		r.Slope = model.Unsigned(p.Slope[i])
	}
	if len(p.Key) > 0 {
		r.Key = p.Key[i]
	}
	return r
}

func (c *change) load(command *Command) (failure error) {
	p := command.GetLoad()
	g := proto.CloneOf(c.Graph(p.Id))
	switch {
	case g != nil && p.Part < g.Parts && g.Name == p.Graph:
		return c.checkResent(g, p, command.Digest)
	case g == nil && p.Part > 0:
		c.refusal = fmt.Errorf("%w: the load %s has failed, or paused for more than %v", model.ErrNoGraph, p.Id, wire.Lease)
		return nil
	case g == nil && len(c.Graphs()) >= MaxGraphs:
		c.refusal = fmt.Errorf("%w: a deployment holds at most %d graphs", model.ErrLimit, MaxGraphs)
		return nil
	case g == nil:
		g = &Graph{Id: p.Id, Name: p.Graph, Number: c.index, Version: c.index, Settings: p.Settings}
		g.Progress = &Progress{Now: model.Unsigned(p.Settings.GetFrom()), Swaps: p.Settings.GetSwaps()}
	case !g.Continues(p):
		c.refusal = invalid("part %d of %s does not continue the load %s", p.Part, model.Quote(p.Graph), p.Id)
		return nil
	}
	if p.Last && command.Checked != g.Number {
		c.refusal, failure = c.CheckLast(g, p)
	} else {
		c.refusal = c.admits(g, p)
	}
	if c.refusal != nil || failure != nil {
		c.drop(g)
		return failure
	}
	c.appendPart(g, p)
	if command.Digest != nil {
		c.set(partDigests.key(g.Number, uint64(p.Part)), command.Digest)
	}
	if p.Last {
		g.Ready = true
		c.loaded = g
		c.set(unindexed.prefix(g.Number), nil)
	}
	c.save(g)
	return nil
}

// Continues reports whether a part is the next of this unfinished load.
func (g *Graph) Continues(p *wire.LoadRequest) bool {
	return g != nil && !g.Ready && p.Part == g.Parts && p.Graph == g.Name
}

func (s *Store) admits(g *Graph, p *wire.LoadRequest) error {
	vertices := uint64(g.Progress.Vertices) + uint64(len(p.Vertices))
	switch {
	case s.Named(g.Name) != nil:
		return fmt.Errorf("%w: %s", model.ErrGraphExists, model.Quote(g.Name))
	case vertices > maxLoaded || g.Loaded+uint64(len(p.U)) > maxLoaded:
		return fmt.Errorf("%w: a graph is loaded with at most %d vertices and as many edges", model.ErrLimit, maxLoaded)
	case len(p.U) > 0 && uint64(max(slices.Max(p.U), slices.Max(p.V))) >= vertices:
		return invalid("an edge of part %d has an end beyond the %d vertices so far", p.Part, vertices)
	}
	return nil
}

func (c *change) appendPart(g *Graph, p *wire.LoadRequest) {
	var page, counted []byte
	for i, first := 0, 0; i < len(p.Vertices); i++ {
		page = appendText(page, p.Vertices[i])
		if len(page) >= pageBytes || i == len(p.Vertices)-1 {
			c.set(vertexPages.key(g.Number, uint64(g.Progress.Vertices)+uint64(first)), page)
			page = page[:0]
			first = i + 1
		}
	}
	for i, first := 0, 0; i < len(p.U); i++ {
		page = appendRow(page, partRow(p, i))
		if len(page) >= pageBytes || i == len(p.U)-1 {
			counted = append(binary.AppendUvarint(counted[:0], uint64(i+1-first)), page...)
			c.set(rowPages.key(g.Number, g.Loaded+uint64(i+1)), counted)
			page = page[:0]
			first = i + 1
		}
	}
	g.NameBytes += NameBytes(p)
	g.Parts++
	g.Loaded += uint64(len(p.U))
	g.Progress.Vertices += uint32(len(p.Vertices))
	g.Progress.Edges = uint32(g.Loaded)
	g.Progress.LastAge = g.Loaded
}

// NameBytes is the length of a part's vertex names.
func NameBytes(p *wire.LoadRequest) (bytes uint64) {
	for _, name := range p.Vertices {
		bytes += uint64(len(name))
	}
	return bytes
}

package wire

import "github.com/kinetic-mst/kmst/internal/model"

// A part of this many bytes has room for one more of the largest edges, and is quick to replicate.
const partBytes = 1 << 20

// Packer cuts a graph into the parts of a load.
type Packer struct {
	part *LoadRequest
	size int
	send func(*LoadRequest) error
}

// NewPacker returns a packer that passes each full part to send.
func NewPacker(name, id string, settings *Settings, send func(*LoadRequest) error) *Packer {
	return &Packer{part: &LoadRequest{Graph: name, Id: id, Settings: settings}, send: send}
}

// Vertex adds the vertex with the next number.
func (p *Packer) Vertex(name string) error {
	p.part.Vertices = append(p.part.Vertices, name)
	return p.grew(4 + len(name))
}

// Edge adds an edge between vertices that have been added.
func (p *Packer) Edge(r model.Row) error {
	part := p.part
	if r.Key != "" || len(part.Key) > 0 {
		part.Key = append(append(part.Key, make([]string, len(part.U)-len(part.Key))...), r.Key)
	}
	part.U = append(part.U, uint32(r.U))
	part.V = append(part.V, uint32(r.V))
	part.W = append(part.W, r.W)
	part.Slope = append(part.Slope, r.Slope)
	return p.grew(24 + len(r.Key))
}

func (p *Packer) grew(bytes int) error {
	p.size += bytes
	if p.size < partBytes {
		return nil
	}
	return p.Flush()
}

// Flush sends what has been added, as a part that is not the last.
func (p *Packer) Flush() error {
	full, n := p.part, len(p.part.U)*5/4
	p.part = &LoadRequest{
		Graph: full.Graph, Id: full.Id, Part: full.Part + 1,
		U: make([]uint32, 0, n), V: make([]uint32, 0, n), W: make([]float64, 0, n), Slope: make([]float64, 0, n),
	}
	p.size = 0
	return p.send(full)
}

// Finish sends the last part.
func (p *Packer) Finish() error {
	p.part.Last = true
	return p.send(p.part)
}

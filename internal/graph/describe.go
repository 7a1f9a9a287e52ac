package graph

// VertexNames lists the vertices by their numbers. That is the order of first mention,
// except that a new vertex may take the place of one that was deleted.
func (g *Graph) VertexNames() []string {
	names := make([]string, 0, g.vertices.count)
	for v := range int32(len(g.vertices.values)) {
		if name := g.vertices.name(v); g.vertices.find(name) == v {
			names = append(names, name)
		}
	}
	return names
}

// IsMaximum reports whether the graph keeps its maximum spanning forest.
func (g *Graph) IsMaximum() bool { return g.settings.Maximum }

package coordinator

// The tree is far larger than a processor's cache, and a change to it is a chain
// of reads that each wait for the last. So changes are made in runs, and the
// memory of a whole run is fetched first, by loops whose reads wait together.
const warmRun = 128

// warmLinks fetches what cutting these edges of the skeleton will need.
func (c *coordinator) warmLinks(edges []int32) {
	var ids [warmRun]uint64
	for j, i := range edges {
		ids[j] = c.skeleton.Lines[i].ID
	}
	c.forest.WarmLinks(ids[:len(edges)])
}

// warmVertices fetches the sites at the ends of n edges.
func (c *coordinator) warmVertices(n int, ends func(i int) (u, v int32)) {
	var vertices [2 * warmRun]int32
	for i := range n {
		vertices[2*i], vertices[2*i+1] = ends(i)
	}
	c.forest.WarmVertices(vertices[:2*n])
}

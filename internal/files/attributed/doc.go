// Package attributed reads the formats in which vertices and edges carry named attributes:
// GraphML, GEXF, GML, DOT, Pajek, JSON and NetworkX's edge lists.
//
// Each reader fills a [Graph], which presents the edges as a table with a column for each
// attribute. What the columns mean is left to package graphs, as for any other table. The
// file is read whole first, because an attribute may appear only on its last edge, and the
// vertices with their labels may come after the edges.
package attributed

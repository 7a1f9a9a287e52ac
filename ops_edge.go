package kmst

// Edge is the edge that an operation names, with any numbers that it was given.
// The vertex of an [AddVertex] or a [DeleteVertex] is in U.
func (o Op) Edge() Edge { return *publicEdge(&o.op.Edge) }

package text

import "context"

// Caller is what kmst itself shares with the reader of a graph file. The fields of [Options]
// are all part of the Go API, as kmst.ReadOptions, and these are kept out of it.
type Caller struct {
	// Context, unless nil, ends the search for the tree of a file of points, during which no sink is called that could end it.
	Context context.Context
	// OnPoints, unless nil, is told how many points such a file has.
	OnPoints func(count int)
	// WantSlopes tells Warn if no edge of a graph has a slope, and which columns might hold one.
	WantSlopes bool
}

// Caller returns that of the options, which may be changed.
func (o *Options) Caller() *Caller { return &o.caller }

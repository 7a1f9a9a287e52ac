package graphs

import (
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// detectForeign refuses a file in a format that is recognised but not read.
func detectForeign(g *graphFile, start text.Lines) func() error {
	err := text.CheckForeign(start.Unread())
	if err == nil {
		return nil
	}
	if text.IsTSPLIB(start.Unread()) {
		err = text.Advise(err, "kmst uncertain --radius 0 gives the tree of its points")
	}
	return g.refusal(err)
}

// refusal returns a reader that fails at the first row.
func (g *graphFile) refusal(err error) func() error {
	return func() error { return g.ErrorNext(err) }
}

// detectStream refuses a stream of operations, unless the options choose columns from it.
func detectStream(g *graphFile, start text.Lines) func() error {
	if choosesColumns(&g.Options) {
		return nil
	}
	if err := streams.CheckNotStream(g.Comment, start); err != nil {
		return g.refusal(err)
	}
	return nil
}

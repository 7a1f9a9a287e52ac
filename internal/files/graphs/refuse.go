package graphs

import (
	"errors"

	"github.com/kinetic-mst/kmst/internal/files/frames"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// detectForeign refuses a file in a format that is recognised but not read.
func detectForeign(g *graphFile, start text.Lines) func() error {
	err := text.CheckForeign(start.Unread())
	if err == nil || frames.IsTSPLIBPoints(start.Unread()) {
		return nil
	}
	if text.IsTSPLIB(start.Unread()) {
		err = errors.New("this TSPLIB file has neither coordinates nor a matrix; " + text.AdviceConvert)
	}
	return g.refusal(err)
}

// unreadTexts are the starts of other files that would pass for rows of edges, with the way out of each.
var unreadTexts = []struct {
	start   pattern.Lazy
	message string
}{
	{pattern.New(`^version https://git-lfs\.`), "this is a Git LFS pointer, and not the file that it stands for; fetch that with git lfs pull"},
	{pattern.New(`(?i)^nodedef>`), "GDF files are not supported; export the graph as GraphML or GEXF"},
	{pattern.New(`(?i)^dl[\s,]+(?:n[rcm]?|format)\s*=`), "UCINET DL files are not supported; export the graph as Pajek or CSV"},
	{pattern.New(`^LEDA\.GRAPH\s`), "LEDA files are not supported; export the graph as GraphML"},
	{pattern.New(`^>>(?:graph|sparse|digraph)6<<`), "graph6 and sparse6 files are not supported; export the graph as an edge list"},
	{pattern.New(`^(?:\S+ 0\n)*\S+ \d+\n\S+ \{.*\}\n`), "NetworkX's multiline adjacency lists are not supported; save the graph with write_edgelist"},
}

// detectUnread refuses a file that starts like one of unreadTexts.
func detectUnread(g *graphFile, start text.Lines) func() error {
	const enough = 512
	head := text.TrimIndent(start.Unread())
	for _, t := range unreadTexts {
		if t.start().MatchString(head[:min(enough, len(head))]) {
			return g.refusal(errors.New(t.message))
		}
	}
	return nil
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

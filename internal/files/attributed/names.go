package attributed

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// These values of the option VertexNames are no attributes.
const (
	// ByID names the vertices by their ids.
	ByID = "id"
	// ByBestLabel names them by a label if their ids are only serial numbers, even in a format that keeps its ids.
	ByBestLabel = "auto"
)

// naming is the choice between the ids of the vertices and their labels.
type naming struct {
	byID map[string]int // the number of each vertex; made when it is first needed
	// labelled says that the attribute label gives each vertex a name of its own, and renamed that it is used.
	labelled, renamed bool
	label             int
}

func (g *Graph) index() map[string]int {
	if g.byID == nil {
		g.byID = make(map[string]int, len(g.vertices))
		for i, v := range g.vertices {
			g.byID[v.id] = i
		}
	}
	return g.byID
}

// ChooseNames decides how the vertices are named, given the columns of the ends. It must be called before [Graph.Walk].
func (g *Graph) ChooseNames(source, target int) error {
	asked := g.file.Options.VertexNames
	isAttribute := asked != "" && asked != ByID && asked != ByBestLabel
	var fault error
	if isAttribute || asked != ByID && g.hasSerialIDs() {
		for label := range g.labels {
			if fault = g.checkLabel(label); fault == nil {
				g.labelled, g.label = true, label
				break
			}
		}
	}
	if g.labelled || g.declaresVertices && len(g.vertices) > 0 {
		if undeclared := g.checkEnds(source, target); undeclared != nil {
			g.labelled, fault = false, undeclared
			if g.declaresVertices {
				g.file.Warn(undeclared.Line, undeclared.Err.Error()+", and is read as one more")
			}
		}
	}
	if isAttribute && !g.labelled {
		return text.Advise(fault, "so --vertex-names cannot be "+text.Quote(asked))
	}
	g.renamed = g.labelled && (!g.keepsIDs || asked != "")
	names := "their ids"
	if g.renamed {
		names = "their attribute " + text.Quote(g.labels[g.label])
	}
	if len(g.vertices) > 0 {
		g.file.Describe("vertex names", names, "--vertex-names")
	}
	return nil
}

// hasSerialIDs reports whether the ids are like 7 or n7, which a program gives where it needs some.
func (g *Graph) hasSerialIDs() bool {
	for _, v := range g.vertices {
		if !text.IsDigits(strings.TrimPrefix(v.id, "n")) {
			return false
		}
	}
	return len(g.vertices) > 0
}

// checkLabel says why an attribute does not give each vertex a name of its own.
func (g *Graph) checkLabel(label int) error {
	if len(g.vertices) == 0 {
		return g.file.ErrorAt(0, errors.New("the file gives its vertices no attributes"))
	}
	owners := map[string]string{}
	for _, v := range g.vertices {
		if v.labels == nil || v.labels[label] == "" {
			return g.file.ErrorAt(v.line, fmt.Errorf("vertex %s has no %s", text.Quote(v.id), text.Quote(g.labels[label])))
		}
		name := v.labels[label]
		owner, taken := owners[name]
		if _, listed := g.index()[name]; !listed && name[0] != '0' && g.isNumbered(name) {
			owner, taken = name, true
		}
		if taken {
			return g.file.ErrorAt(v.line, fmt.Errorf("vertices %s and %s would both be named %s", text.Quote(owner), text.Quote(v.id), text.Quote(name)))
		}
		owners[name] = v.id
	}
	return nil
}

func (g *Graph) isNumbered(id string) bool {
	if g.numbered == 0 {
		return false
	}
	number, err := strconv.Atoi(id)
	return err == nil && number >= 1 && number <= g.numbered
}

// checkEnds returns the fault of the first end that is not among the vertices, or nil.
func (g *Graph) checkEnds(source, target int) *text.Error {
	if g.numbered > 0 {
		return nil // its reader has checked them
	}
	declared := g.index()
	err := g.Walk(Visitor{
		Blank:  make([]string, len(g.columns)),
		Vertex: func(string, int) error { return nil },
		Edge: func(cells []string, line int) error {
			for _, id := range [...]string{cells[source], cells[target]} {
				if _, ok := declared[id]; !ok && id != "" {
					return g.file.ErrorAt(line, fmt.Errorf("the end %s is not among the vertices that the file lists", text.Quote(id)))
				}
			}
			return nil
		},
	})
	fault, _ := errors.AsType[*text.Error](err)
	return fault
}

// NameOf returns the name of the vertex with an id.
func (g *Graph) NameOf(id string) string {
	if g.renamed {
		return g.LabelOf(id)
	}
	return id
}

// HasUnusedLabels reports whether the vertices keep their ids, though they have labels that could name them.
func (g *Graph) HasUnusedLabels() bool { return g.labelled && !g.renamed }

// LabelOf returns the label of the vertex with an id, or the id if there is none.
func (g *Graph) LabelOf(id string) string {
	if number, listed := g.byID[id]; listed && g.labelled {
		return g.vertices[number].labels[g.label]
	}
	return id
}

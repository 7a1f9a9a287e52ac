// Package tsplib reads the points of a TSPLIB file.
package tsplib

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	coordinateSection = "NODE_COORD_SECTION"
	geographicType    = "GEO"
)

var (
	tsplibKeyword = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\s*([A-Z_]+)\s*(?::(.*))?$`)
	})
	// These distances rise with the Euclidean one, so its tree is minimum for them too.
	euclideanTypes = []string{"EUC_2D", "EUC_3D", "CEIL_2D", "ATT"}
)

// Node is a point of a TSPLIB file.
type Node struct {
	Name string
	At   []float64 // two or three coordinates
	Line int
	// Geographic says that the coordinates are a latitude and a longitude, with minutes after the point.
	Geographic bool
}

// Read passes on the nodes of a TSPLIB file, and passes over its other sections. It refuses a file
// whose distances are not Euclidean, unless they are geographic and that is allowed.
func Read(in *text.File, allowGeographic bool, add func(Node) error) (err error) {
	types := euclideanTypes
	if allowGeographic {
		types = append(slices.Clone(types), geographicType)
	}
	var declared text.Count
	section, count, geographic := "", 0, false
	for line := range in.All() {
		var keyword []string
		if start := text.TrimIndent(line); start != "" && start[0] > '9' { // spares the rows of numbers a slow match
			keyword = tsplibKeyword().FindStringSubmatch(line)
		}
		switch {
		case !text.HasFields(line):
		case keyword != nil:
			section = keyword[1]
			if value := strings.TrimSpace(keyword[2]); section == "DIMENSION" {
				declared, err = text.ParseCount(value, in.Lines.Number())
			} else if section == "EDGE_WEIGHT_TYPE" {
				geographic = value == geographicType
				if !slices.Contains(types, value) {
					err = fmt.Errorf("distances of the type %s are not Euclidean; the types that are read are %s", text.Quote(value), strings.Join(types, ", "))
				}
			}
		case section == coordinateSection:
			count++
			var node Node
			node, err = parseNode(line)
			node.Line, node.Geographic = in.Lines.Number(), geographic
			if err == nil {
				err = add(node)
			}
		case !strings.HasSuffix(section, "_SECTION"):
			err = fmt.Errorf("%s is neither a TSPLIB keyword nor in a section", text.Quote(line))
		}
		if err != nil {
			return in.ErrorHere(err)
		}
	}
	switch {
	case in.Err() != nil:
		return in.Err()
	case count == 0:
		return in.ErrorAt(0, errors.New("this TSPLIB file has no points in a "+coordinateSection))
	case declared.Line != 0 && declared.N != count:
		return in.ErrorAt(declared.Line, fmt.Errorf("DIMENSION is %d, but the file has %s", declared.N, text.Counted(count, "point", "points")))
	}
	return nil
}

func parseNode(line string) (Node, error) {
	fields, err := text.SplitFields(make([]text.Field, 0, 4), line)
	if err != nil {
		return Node{}, err
	}
	if len(fields) != 3 && len(fields) != 4 || !text.IsDigits(fields[0].Text) {
		return Node{}, fmt.Errorf("%s is not of the form: NUMBER X Y [Z]", text.Quote(line))
	}
	at, err := text.ParseNumbers(fields[1:])
	return Node{Name: fields[0].Text, At: at}, err
}

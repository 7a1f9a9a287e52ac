package export

import (
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

// ordinaryBytes marks the ASCII letters and digits, the point and the underscore.
var ordinaryBytes = func() (marked [256]bool) {
	for _, c := range []byte("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._") {
		marked[c] = true
	}
	return marked
}()

// isOrdinary reports whether s has only ordinaryBytes. Every format
// writes such a text as it is, so it needs no closer look.
func isOrdinary(s string) bool {
	for i := range len(s) {
		if !ordinaryBytes[s[i]] {
			return false
		}
	}
	return true
}

// unusualNames lists those that are not ordinary among some vertices, and then among the ends and keys of the edges.
func (f *Forest) unusualNames(vertices []string) (unusual []string) {
	note := func(name string) {
		if !isOrdinary(name) {
			unusual = append(unusual, name)
		}
	}
	for _, name := range vertices {
		note(name)
	}
	for i := range f.Edges {
		note(f.Edges[i].U)
		note(f.Edges[i].V)
		note(f.Edges[i].Key)
	}
	return unusual
}

// The ways round a name that a format cannot hold.
const (
	useJSON      = "use --json"
	useDOTOrJSON = "save the forest as DOT, or " + useJSON
)

// checkNames refuses the first name with a character that a format lacks.
func checkNames(names []string, format string, lacks func(rune) bool, advice string) error {
	for _, name := range names {
		if strings.ContainsFunc(name, lacks) {
			return fmt.Errorf("the name %s has a character that %s cannot hold; %s", model.Quote(name), format, advice)
		}
	}
	return nil
}

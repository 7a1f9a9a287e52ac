package rowform

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/tables"
)

// depths is a form with one name and two numbers, which takes no header.
var depths = Form{
	Usage:   "NAME LOW HIGH",
	Names:   1,
	Numbers: [][]string{{"low", "high"}},
	Columns: func(*tables.Header) (required, optional []int, err error) {
		return nil, nil, errors.New("no header is known")
	},
}

// readDepths returns the rows of a file, each with its line.
func readDepths(file string) (string, error) {
	in, err := Open(strings.NewReader(file), "depths", nil)
	if err != nil {
		return "", err
	}
	var rows strings.Builder
	err = depths.Read(in, func(names []string, numbers []float64, line int) error {
		fmt.Fprint(&rows, line, names, numbers, ";")
		return nil
	})
	return rows.String(), err
}

func TestEachDelimiterGivesTheSameRows(t *testing.T) {
	const want = "1 [pier] [1.5 2];2 [reef] [3 4];"
	for _, file := range []string{
		"pier 1.5 2\nreef 3 4\n",
		"pier,1.5,2\nreef,3,4",
		"pier\t1.5\t2\r\nreef\t3\t4\r\n",
		"pier;1,5;2\nreef;3;4\n",
	} {
		if got, err := readDepths(file); err != nil || got != want {
			t.Errorf("%q: got %q and error %v, want %q", file, got, err, want)
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for file, want := range map[string][2]string{
		"pier,1,2\nreef,3,deep\n": {"depths:2:", "high"},
		"pier,1,2\nreef,3\n":      {"depths:2:", depths.Usage},
		"name,from,to\npier,1,2":  {"depths:1:", "no header is known"},
	} {
		_, err := readDepths(file)
		if err == nil || !strings.HasPrefix(err.Error(), want[0]) || !strings.Contains(err.Error(), want[1]) {
			t.Errorf("%q: got %v, want an error at %s that says %q", file, err, want[0], want[1])
		}
	}
}

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestSavingFramesAndDwellTimes(t *testing.T) {
	const table = "source,target,06:00,08:00,10:00\n=a,b,0,8,\n=a,b,8,0,\nc,c,1,1,1\n"
	path := filepath.Join(t.TempDir(), "saved.csv")
	if output(t, table, "series", "-", "--output", path) != output(t, table, "series", "-") {
		t.Error("--output changes what is printed")
	}
	checkFile(t, path, "time,vertices,components,weight,longest\n06:00,3,2,0,0\n08:00,3,2,0,0\n10:00,1,1,0,\n")

	want := "source,target,key,share,duration\n'=a,b,,0.25,3600\n'=a,b,2,0.25,3600\nc,c,,0,0\n"
	if got := output(t, table, "series", "-", "--dwell", "--output", "-"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestSavingFramesSparesTheInput(t *testing.T) {
	folder := t.TempDir()
	first, second := filepath.Join(folder, "1.csv"), filepath.Join(folder, "2.csv")
	const graph = "source,target,weight\na,b,1\n"
	must(t, os.WriteFile(first, []byte(graph), 0o600))
	must(t, os.WriteFile(second, []byte(graph), 0o600))
	for _, inputs := range [][]string{{second}, {first, second}, {folder}} {
		r := invoke(t, "", append([]string{"series", "--output", second}, inputs...)...)
		if r.status != console.ExitUsage || !strings.Contains(r.err, "TABLE") {
			t.Errorf("with the inputs %v, got %+v", inputs, r)
		}
		checkFile(t, second, graph)
	}
}

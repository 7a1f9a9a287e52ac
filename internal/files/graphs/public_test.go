package graphs

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const publicData = "../../../../shared/data"

func TestPublicFiles(t *testing.T) {
	if _, err := os.Stat(publicData); err != nil {
		t.Skipf("the public data is not at %s", publicData)
	}
	for _, c := range []struct {
		file            string
		opts            text.Options
		vertices, edges int
		firstWeight     float64
	}{
		{"tinyEWG.txt", text.Options{}, 8, 16, 0.35},
		{"testG3.txt", text.Options{}, 1000, 8433, 0.06469},
		{"input_random_17_100.txt", text.Options{}, 100, 134, -2052},
		{"data50corr0.0seed24077.txt", text.Options{}, 50, 1225, 8415},
		{"got-edges.csv", text.Options{}, 107, 352, 5},
		{"SiouxFalls_net.csv", text.Options{Weight: "a0"}, 24, 76, 6},
		{"Anaheim_net.tntp", text.Options{Weight: "free_flow_time"}, 416, 914, 1.090458488},
		{"ChicagoRegional_net.tntp", text.Options{}, 12982, 39018, 0.45},
	} {
		t.Run(c.file, func(t *testing.T) {
			sink := newRecorder()
			c.opts.Warn = func(message string) { t.Error(message) }
			if err := Read(openPublic(t, c.file), c.file, c.opts, sink); err != nil {
				t.Fatal(err)
			}
			if sink.Vertices() != c.vertices || len(sink.edges) != c.edges || sink.edges[0].W != c.firstWeight {
				t.Errorf("got %d vertices and %d edges, the first %+v", sink.Vertices(), len(sink.edges), sink.edges[0])
			}
		})
	}
	for _, file := range []string{
		"SiouxFalls_net.csv", "hospital_lyon_contacts.dat.gz", "munmun_digg.undo.0.1.seq",
	} {
		if Read(openPublic(t, file), file, text.Options{}, newRecorder()) == nil {
			t.Errorf("%s was not refused", file)
		}
	}
}

func openPublic(t *testing.T, name string) *os.File {
	t.Helper()
	f, err := os.Open(filepath.Join(publicData, name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

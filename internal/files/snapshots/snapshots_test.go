package snapshots

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// show reads a folder of files, and returns each link with its samples and then any warnings, or else the error.
func show(t *testing.T, files map[string]string) string {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("d", 0o755); err != nil {
		t.Fatal(err)
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join("d", name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var shown, warnings []string
	table, err := Read(t.Context(), []string{"d"}, text.Options{Warn: func(message string) { warnings = append(warnings, message) }})
	if err != nil {
		return filepath.ToSlash(err.Error())
	}
	for link := range int32(table.Subjects()) {
		name := table.LinkName(link)
		samples := name.U + name.V + name.Key
		times, costs := table.Samples(link)
		for i, at := range times {
			samples += fmt.Sprint(" ", table.FormatTime(at), "=", costs[i])
		}
		shown = append(shown, samples)
	}
	return strings.Join(append(shown, warnings...), "; ")
}

func TestFolders(t *testing.T) {
	const one, two = "a b 1\n", "b a 2\n"
	for want, files := range map[string]map[string]string{
		"ab 9=1 10=2":                                {"run3-t9.txt": one, "run3-t10.txt": two, "README.md": "About", ".hidden": "?", "r.html": "<p>"},
		"ab 0.5=1 1=2":                               {"0.5.txt": one, "1.txt": two},
		"ab 2021-12-31=1 2022-01-01=2":               {"net_20211231.txt": one, "net_20220101.txt": two},
		"ab 2021-03-20T08:00=1 2021-03-20T09:30=2":   {"2021-03-20_08-00.txt": one, "2021-03-20_09-30.txt": two},
		"ab 2021-12=1 2022-01=2":                     {"2021-12.txt": one, "2022-01.txt": two},
		"ab 13-01-2021=1 01-02-2021=2":               {"13-01-2021.txt": one, "01-02-2021.txt": two},
		"ab 1616198400=1 1616198460=2":               {"1616198400.txt": one, "1616198460.txt": two},
		"ab 0=1 1=2; d: the names do not give each…": {"am.txt": one, "pm.txt": two},
		"ab 1=1 2=3; ab2 1=2 2=4":                    {"1.txt": "a b 1\na b 2\na b 1\n", "2.txt": "a b 3\na b 4\n"},
		"ab 1=1 2=1; ba2 1=1 2=2":                    {"1.txt": "a b 1\nb a 1\n", "2.txt": two + one},
		"ab 1=1 2=4; ac 1=2 2=5; bc 1=3 2=6": {
			"1.csv": ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", "2.csv": ",a,b,c\na,0,4,5\nb,4,0,6\nc,5,6,0\n",
		},
		`ab 1=1 3=2; cd 2=1; d: 2.txt lacks the link "a" "b"…`: {"1.txt": one, "2.txt": "c d 1\n", "3.txt": two},

		"d: the folder has no files":                                            {},
		`d/2.txt:2: weight: "x" is not a num…`:                                  {"1.txt": one, "2.txt": one + "b c x\n"},
		"d/1.txt:1: an edge has a slope…":                                       {"1.txt": "a b 1 2\n"},
		`d/01-02-2021.txt: "01-02-2021" could have the day or the month first…`: {"01-02-2021.txt": one, "01-03-2021.txt": two},
	} {
		if got := show(t, files); !filetest.Agrees(got, want) {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
)

func TestBenchRunsEveryEngineOnEveryWorkload(t *testing.T) {
	small := []string{"bench", "--edges", "200", "--vertices", "12", "--runs", "1", "--limit", "10m"}
	engines := map[string]map[string]bool{}
	for line := range strings.Lines(output(t, "", append(small, "--json")...)) {
		var r struct {
			Workload, Engine string
			Units            int
			Sample           bool
			Ratio            float64
		}
		if err := json.Unmarshal([]byte(line), &r); err != nil || r.Units == 0 || r.Sample || r.Engine == "clusters" && r.Ratio != 1 {
			t.Errorf("%s: %v", line, err)
		}
		if engines[r.Workload] == nil {
			engines[r.Workload] = map[string]bool{}
		}
		engines[r.Workload][r.Engine] = true
	}
	for _, engine := range loading.EngineNames {
		for _, workload := range []string{"updates", "radios", "gilbert"} {
			if !engines[workload][engine] {
				t.Errorf("%s did not run %s", engine, workload)
			}
		}
	}
	if len(engines["sweep"]) != 2 {
		t.Errorf("the sweep was run by %v", engines["sweep"])
	}
	const contenders = 7 // the five engines, and two of them with other options
	if text := output(t, "", append(small, "updates")...); strings.Count(text, " 60 updates\n") != contenders {
		t.Errorf("the text is:\n%s", text)
	}
	if r := invoke(t, "", "bench", "nothing"); r.status != console.ExitUsage || !strings.Contains(r.err, "radios") {
		t.Errorf("an unknown workload gave %+v", r)
	}
}

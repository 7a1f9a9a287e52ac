package cli

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestVariablesSetFlags(t *testing.T) {
	for name, c := range map[string]struct {
		variables   environment
		args, equal string
	}{
		"each kind of value": {
			environment{"KMST_JSON": "true", "KMST_AT": "10", "KMST_CLUSTER_SIZE": "4", "KMST_WEIGHT": "weight"},
			"forest -", "forest - --json --at 10",
		},
		"an inherited flag": {environment{"KMST_SEED": "7"}, "gen updates -", "gen updates - --seed 7"},
		"the flag wins":     {environment{"KMST_JSON": "1", "KMST_AT": "never"}, "forest - --at 2 --json=false", "forest - --at 2"},
		"empty is unset":    {environment{"KMST_SERVER": "", "KMST_AT": ""}, "forest -", "forest -"},
		"no server, so no stored graph": {
			environment{"KMST_GRAPH": "a", "KMST_CREDENTIAL_FILE": "absent", "KMST_PATIENCE": "1s"}, "sweep -", "sweep -",
		},
		"other variables": {
			environment{"KMST_PORT": "tcp://10.0.0.1:7460", "KMST_SERVICE_HOST": "10.0.0.1", "KMST_VERSION": "1.2", "KMST_HELP": "x", "KMST_TO": "x"},
			"forest -", "forest -",
		},
	} {
		t.Run(name, func(t *testing.T) {
			const graph = "from,to,weight,slope\na,b,1,1\nb,c,2,0\na,c,3,0\n"
			want := result{console.ExitDone, output(t, graph, strings.Fields(c.equal)...), ""}
			if got := c.variables.invoke(t, graph, strings.Fields(c.args)...); got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}

func TestBadVariableIsNamed(t *testing.T) {
	for _, c := range []struct{ args, variable, value, cause string }{
		{"sweep g", "KMST_JSON", "yes", "true or false"},
		{"sweep g", "KMST_CLUSTER_SIZE", "1", "at least 2"},
		{"sweep g", "KMST_GRAPH", "a b", "letters, digits"},
		{"status", "KMST_SERVER", "tcp://127.0.0.1:1", "HOST:PORT"},
		{"graphs", "KMST_PATIENCE", "long", "duration"},
		{"watch a", "KMST_FROM", "0.5", "whole number"},
	} {
		r := environment{c.variable: c.value}.invoke(t, "", strings.Fields(c.args)...)
		if r.status != console.ExitUsage || !strings.Contains(r.err, `"`+c.value+`" for `+c.variable) || !strings.Contains(r.err, c.cause) {
			t.Errorf("%s=%s kmst %s: got %+v, want status 2, the variable and %q", c.variable, c.value, c.args, r, c.cause)
		}
	}
}

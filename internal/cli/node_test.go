package cli

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/server/node"
)

// nodeConfig is what the node command would run with.
func nodeConfig(t *testing.T, e environment, args string, log io.Writer) node.Config {
	t.Helper()
	var f nodeFlags
	command := new(cobra.Command)
	f.register(command)
	must(t, command.ParseFlags(strings.Fields(args)))
	must(t, console{getenv: e.get}.readEnvironment(command))
	config, err := f.complete(log)
	must(t, err)
	return config
}

func TestNodeDefaults(t *testing.T) {
	got := nodeConfig(t, nil, "--data d", io.Discard)
	want := node.Config{
		Data: "d", Listen: node.DefaultListen, Expect: 1, Voters: node.DefaultVoters,
		DiskReserve: node.DefaultDiskReserve, History: node.DefaultHistory, SnapshotAfter: node.DefaultSnapshotAfter, Log: got.Log,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNodeFlagsAndVariables(t *testing.T) {
	secret, _ := keygen(t)
	e := environment{
		"KMST_DATA": "d", "KMST_JOIN": "overruled:1", "KMST_SECRET_FILE": secretFile, "KMST_HISTORY": "1KiB",
		"KMST_LOG_LEVEL": "warn", "KMST_LOG_FORMAT": "json", "KMST_SNAPSHOT_AFTER": "2kB",
	}
	var log strings.Builder
	got := nodeConfig(t, e, "--listen :7000 --advertise a --join b:1,[::1]:2 --join c:3 --expect 3 --voters 5 --disk-reserve 0", &log)
	want := node.Config{
		Data: "d", Listen: ":7000", Advertise: "a", Join: []string{"b:1", "[::1]:2", "c:3"}, Expect: 3, Voters: 5,
		History: 1024, SnapshotAfter: 2000, Secret: got.Secret, Log: got.Log,
	}
	if !reflect.DeepEqual(got, want) || string(got.Secret.Text()) != secret {
		t.Errorf("got %+v, want %+v with the file's secret", got, want)
	}
	got.Log.Info("hidden")
	got.Log.Warn("shown")
	if entry := decode[map[string]string](t, log.String()); entry["msg"] != "shown" {
		t.Errorf("got the log %s", &log)
	}
}

func TestNodeRefusesACredentialAsItsSecret(t *testing.T) {
	keygen(t)
	checkFailure(t, invoke(t, "", "node", "--data", "d", "--secret-file", credentialFile), "", credentialFile+": ", "needs the secret")
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "010": "10", "4096": "4KiB", "100B": "100", "1kB": "1000", "500M": "500000000", "128MiB": "128MiB",
		"64mi": "64MiB", "1.5 GiB": "1536MiB", "0.1KiB": "102", "8191PiB": "8387584TiB",
	} {
		f := sizeFlag{new(int64)}
		if err := f.Set(text); err != nil || f.String() != want {
			t.Errorf("%s is %v, with the error %v; want %s", text, f, err, want)
		}
	}
	for _, text := range []string{"", "MiB", "-1", "1e3", "1,5GiB", "1iB", "12 apples", "8192PiB"} {
		if f := (sizeFlag{new(int64)}); f.Set(text) == nil {
			t.Errorf("%q was read as %v", text, f)
		}
	}
}

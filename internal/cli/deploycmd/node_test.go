package deploycmd

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// nodeConfig is what the node command would run with.
func nodeConfig(t *testing.T, e map[string]string, args string, log io.Writer) node.Config {
	t.Helper()
	var f nodeFlags
	command := new(cobra.Command)
	f.register(command)
	if err := command.ParseFlags(strings.Fields(args)); err != nil {
		t.Fatal(err)
	}
	if err := cmdline.ReadEnvironment(console.Console{Getenv: func(name string) string { return e[name] }}, command); err != nil {
		t.Fatal(err)
	}
	config, err := f.complete(log)
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func TestNodeDefaults(t *testing.T) {
	got := nodeConfig(t, nil, "--data d", io.Discard)
	want := node.Config{
		Data: "d", Listen: node.DefaultListen, Expect: 1, Voters: node.DefaultVoters,
		DiskReserve: node.DefaultDiskReserve, History: node.DefaultHistory, SnapshotAfter: node.DefaultSnapshotAfter, Log: got.Log,
		SpreadFrom: node.DefaultSpreadFrom, SleepAfter: node.DefaultSleepAfter,
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNodeFlagsAndVariables(t *testing.T) {
	secret, secretFile := trust.NewSecret().Text(), filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(secretFile, secret, 0o600); err != nil {
		t.Fatal(err)
	}
	e := map[string]string{
		"KMST_DATA": "d", "KMST_JOIN": "overruled:1", "KMST_SECRET_FILE": secretFile, "KMST_HISTORY": "1KiB",
		"KMST_LOG_LEVEL": "warn", "KMST_LOG_FORMAT": "json", "KMST_SNAPSHOT_AFTER": "2kB", "KMST_SPREAD_FROM": "7",
	}
	var log strings.Builder
	got := nodeConfig(t, e, "--listen :7000 --advertise a --join b:1,[::1]:2 --join c:3 --expect 3 --voters 5 --disk-reserve 0 --sleep-after 0", &log)
	want := node.Config{
		Data: "d", Listen: ":7000", Advertise: "a", Join: []string{"b:1", "[::1]:2", "c:3"}, Expect: 3, Voters: 5,
		History: 1024, SnapshotAfter: 2000, SpreadFrom: 7, Secret: got.Secret, Log: got.Log,
	}
	if !reflect.DeepEqual(got, want) || !bytes.Equal(got.Secret.Text(), secret) {
		t.Errorf("got %+v, want %+v with the file's secret", got, want)
	}
	got.Log.Info("hidden")
	got.Log.Warn("shown")
	var entry map[string]string
	if err := json.Unmarshal([]byte(log.String()), &entry); err != nil || entry["msg"] != "shown" {
		t.Errorf("got the log %s", &log)
	}
}

//go:build linux

package labcmd

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/chaos"
)

func TestChaosUpgradesToItsOwnBinary(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	older := filepath.Join(dir, "older")
	if err := os.WriteFile(older, []byte("#!/bin/sh\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	own, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for upgrade, want := range map[bool]string{false: "", true: own} {
		f := chaosFlags{config: chaos.Config{Binary: "older"}, upgrade: upgrade}
		if err := f.findBinaries(); err != nil {
			t.Fatal(err)
		}
		if f.config.Binary != older || f.config.Upgrade != want {
			t.Errorf("with upgrade %v: from %q to %q", upgrade, f.config.Binary, f.config.Upgrade)
		}
	}
}

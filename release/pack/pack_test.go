package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func files(texts map[string]string) fstest.MapFS {
	all := fstest.MapFS{}
	for name, text := range texts {
		all[name] = &fstest.MapFile{Data: []byte(text), Mode: 0o600}
	}
	return all
}

func TestContentsLeaveOutKeysAndSource(t *testing.T) {
	checkout := files(map[string]string{
		"README.md": "[code](main.go)", "main.go": "", "docs/a.md": "", "docs/.draft/b.md": "", "examples/g.csv": "",
		"deploy/up": "", "deploy/kmst.credential": "", "deploy/kmst.secret": "", "deploy/.env": "",
		"messages/api.proto": "", "messages/peer.proto": "",
	})
	folder := t.TempDir()
	if err := copyContents(checkout, folder); err != nil {
		t.Fatal(err)
	}
	var copied []string
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			copied = append(copied, name)
		}
		return err
	})
	if got, want := strings.Join(copied, " "), "README.md deploy/up docs/a.md examples/g.csv messages/api.proto"; err != nil || got != want {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
	if readme, err := os.ReadFile(filepath.Join(folder, "README.md")); err != nil || string(readme) != "code (`main.go` in the source)" {
		t.Errorf("the README is %q: %v", readme, err)
	}
}

func TestOnlyLinksToTheSourceChange(t *testing.T) {
	checkout := files(map[string]string{"docs/b.md": "", "deploy/up": "", "messages/api.proto": "", "lca/doc.go": "", "CONTRIBUTING.md": ""})
	const kept = "[a](b.md#x) [b](#top) [c](https://example.com/x) [d](../deploy) [e](../messages/api.proto) `f[i](x)`\n```go\ng[i](y)\n```\n"
	for page, want := range map[string]string{
		kept:                                  kept,
		"[lca/doc.go](../lca/doc.go)":         "`lca/doc.go` (in the source)",
		"[messages/](../messages)":            "`messages` (in the source)",
		"[`go`\ntests](../CONTRIBUTING.md#x)": "`go`\ntests (`CONTRIBUTING.md` in the source)",
	} {
		if got, err := withoutSourceLinks(checkout, "docs/a.md", page); err != nil || got != want {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
	if _, err := withoutSourceLinks(checkout, "docs/a.md", "[gone](../lca/gone.go)"); err == nil {
		t.Error("a link that was broken already has been hidden")
	}
}

func TestNoticesAreThoseOfTheLinkedPackages(t *testing.T) {
	m := module{title: "example.com/m v1.0.0", packages: []string{"used/deep"}, files: files(map[string]string{
		"LICENSE.txt": "top\n", "NOTICE": "notice", "README.md": "no", "license.go": "no",
		"used/COPYING": "inner", "used/deep/code.go": "no", "unused/LICENSE": "no",
	})}
	const want = noticesPreface + `
==== example.com/m v1.0.0: LICENSE.txt ====

top

==== example.com/m v1.0.0: NOTICE ====

notice

==== example.com/m v1.0.0: used/COPYING ====

inner
`
	if got, err := notices([]module{m}); err != nil || string(got) != want {
		t.Errorf("got\n%sand %v, want\n%s", got, err, want)
	}
	bare := module{title: "example.com/bare v1.0.0", files: files(map[string]string{"NOTICE": ""})}
	if _, err := notices([]module{m, bare}); err == nil || !strings.Contains(err.Error(), bare.title) {
		t.Errorf("a module without a licence gave %v", err)
	}
}

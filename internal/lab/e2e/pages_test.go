//go:build unix

package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
	"github.com/kinetic-mst/kmst/internal/web/browsertest"
)

func TestPages(t *testing.T) {
	t.Parallel()
	k := keygen(t)
	d := deploy(t, fleet.Config{Flags: []string{"--secret-file", k.secretFile}, Credential: k.credential.Text()})
	must(t, d.Found(bounded(t), 2))
	leader := d.leader(t, 2)
	follower := d.except(leader)[0]
	run := func(t *testing.T, args ...string) string {
		return through(t, []*fleet.Node{follower}, append(args, "--credential-file", k.credentialFile)...).succeeds()
	}

	t.Run("report", func(t *testing.T) { reportOnADeployment(t, run) })
	t.Run("guard", func(t *testing.T) { guardStatusPage(t, follower, k) })
	t.Run("address", func(t *testing.T) {
		address := "https://" + follower.Address + "/status"
		if status := run(t, "status"); !strings.HasSuffix(status, "Status page: "+address+"\n") || !strings.Contains(logOf(follower), address) {
			t.Errorf("the log or this lacks %s:\n%s", address, status)
		}
	})
	t.Run("browser", func(t *testing.T) {
		tab := browsertest.Start(t)
		tile := func(text string) string {
			return fmt.Sprintf(`[...graphs.children].some(tile => tile.textContent.startsWith(%q))`, text)
		}
		run(t, "sweep", islands, "--graph", "live", "--to", "8")
		tab.Open(t, "https://anyone:"+k.credential.Token()+"@"+follower.Address+statuspage.Path)
		tab.Await(t, tile("live75t = 8 "))
		run(t, "sweep", "--graph", "live", "--to", "12")
		tab.Await(t, tile("live82t = 12 "))
		eventually(t, func() error {
			run(t, "sweep", "--graph", "live", "--to", "12") // a new leader would have counted none
			counted := tab.Texts(t, "#rates .small")[0]
			return unless(!strings.HasPrefix(counted, "0 "), "the operations are %s", counted)
		})
		if got, want := tab.Texts(t, "#members td:first-child"), slices.Sorted(slices.Values(d.Addresses())); !slices.Equal(got, want) {
			t.Errorf("the members are %q, want %q", got, want)
		}
		tab.Await(t, `members.querySelector(".leader") && [...members.rows].some(row => row.cells[3].textContent > 0)`)
		tab.Await(t, `document.querySelector("#margin.at-risk")?.textContent.includes("only two voters")`)
		kill(t, leader)
		tab.Await(t, `trouble.textContent.includes("There is no leader") && document.querySelector("#margin.stopped")`)
	})
}

func reportOnADeployment(t *testing.T, run func(*testing.T, ...string) string) {
	page := func(run func(*testing.T, ...string) string, args ...string) string {
		path := filepath.Join(t.TempDir(), "report.html")
		run(t, append(args, "--quiet", "--report", path)...)
		text, err := os.ReadFile(path)
		must(t, err)
		return string(text)
	}
	embedded := func(t *testing.T, args ...string) string { return launch(t, args...).succeeds() }
	same(t, "the report", page(run, "run", islands, "--ops", islandsOps), page(embedded, "run", islands, "--ops", islandsOps))

	run(t, "sweep", islands, "--graph", "stored", "--to", "8")
	stored := page(run, "sweep", "--graph", "stored", "--to", "12")
	for _, want := range []string{`"stored":true`, `"background":false`, `"in":{"count":1,"names":[["Harbour","Gull Rock"]]}`} {
		if !strings.Contains(stored, want) {
			t.Errorf("the report of a stored graph lacks %s", want)
		}
	}
}

func guardStatusPage(t *testing.T, n *fleet.Node, k keys) {
	secure := &http.Transport{TLSClientConfig: k.credential.TLS(), DisableKeepAlives: true}
	with := func(password string, request *http.Request) *http.Request {
		request.URL.Scheme = "https"
		if password != "" {
			request.SetBasicAuth("anyone", password)
		}
		return request
	}
	token := k.credential.Token()
	for path, content := range map[string]string{statuspage.Path: "<!doctype html>", statuspage.DataPath: n.Address} {
		insist(t, secure, func() *http.Request { return with(token, getRequest(t, n, path)) }).is(t, http.StatusOK, content)
		send(t, secure, with("", getRequest(t, n, path))).is(t, http.StatusUnauthorized, "password")
		send(t, secure, with(token+"x", getRequest(t, n, path))).is(t, http.StatusUnauthorized, "password")
		plain := with(token, getRequest(t, n, path))
		plain.URL.Scheme = "http"
		send(t, plainHTTP, plain).is(t, http.StatusTemporaryRedirect, "https://"+n.Address+path)
	}
	send(t, secure, with(token, callRequest(t, n, "List", "{}"))).is(t, http.StatusUnauthorized, "credential")
}

func TestStatusPageWithoutASecret(t *testing.T) {
	t.Parallel()
	n := found(t, 1).Nodes[0]
	get(t, n, statuspage.Path).is(t, http.StatusOK, "<!doctype html>")
	rebound := getRequest(t, n, statuspage.DataPath)
	rebound.Host = "elsewhere.example"
	send(t, plainHTTP, rebound).is(t, http.StatusForbidden, "not called by the name")
}

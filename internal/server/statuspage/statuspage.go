// Package statuspage is the live page that a node serves about its deployment.
package statuspage

import (
	"embed"
	"encoding/json"
	"net/http"
	"net/url"
	"sync"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

// The paths of the page, and of the Overview that it keeps fetching.
const (
	Path     = "/status"
	DataPath = "/status/data"
)

//go:embed assets
var assets embed.FS

var document = sync.OnceValue(func() *page.Page { return page.New(assets, true) })

// URL is that of the page at a node.
func URL(address string, tls bool) string {
	u := url.URL{Scheme: "http", Host: address, Path: Path}
	if tls {
		u.Scheme = "https"
	}
	return u.String()
}

// Overview is all that the page shows. Times are in seconds before it was made, so that no two clocks need agree.
type Overview struct {
	// SetMembers fills these two, so that they agree.
	Members []Member `json:"members"`
	Margin  Margin   `json:"margin"`
	// The rest is the leader's, and empty without one.
	Window     float64 `json:"window"`
	Led        float64 `json:"led"`
	Rates      []Rate  `json:"rates,omitempty"`
	Moves      uint64  `json:"moves"`
	Graphs     []Graph `json:"graphs,omitempty"`
	GraphCount int     `json:"graphCount"`
}

// SetMembers gives the overview its nodes, and the margin that follows from them.
func (o *Overview) SetMembers(members []model.Member) {
	o.Margin = Margin(model.MarginOf(members))
	o.Members = make([]Member, len(members))
	for i, m := range members {
		o.Members[i] = Member{
			Address: m.Address, Role: m.Role(), State: m.State(), Alive: m.Alive, Clusters: m.Clusters, Edges: m.Edges, Gauges: m.Gauges(),
			Coordinators: m.Coordinators,
		}
	}
}

// Member is a node.
type Member struct {
	Address      string `json:"address"`
	Role         string `json:"role"`
	State        string `json:"state"`
	Alive        bool   `json:"alive"`
	Clusters     int    `json:"clusters"`
	Edges        int    `json:"edges"`
	Coordinators int    `json:"coordinators"`
	model.Gauges
}

// Margin is a [model.Margin] under the page's names.
type Margin struct {
	Stopped bool   `json:"stopped"`
	Spare   int    `json:"spare"`
	Summary string `json:"summary"`
}

// Rate is what happened in the seconds between two samples.
type Rate struct {
	Ago        float64 `json:"ago"`
	Seconds    float64 `json:"seconds"`
	Operations uint64  `json:"operations"`
	Swaps      uint64  `json:"swaps"`
	Commits    uint64  `json:"commits"`
	Moves      uint64  `json:"moves"`
}

// Graph is a stored graph.
type Graph struct {
	ID       string   `json:"id"`
	Name     string   `json:"name"`
	T        float64  `json:"t"`
	Vertices uint32   `json:"vertices"`
	Edges    uint32   `json:"edges"`
	Swaps    uint64   `json:"swaps"`
	Weights  []Weight `json:"weights,omitempty"`
	// Suspended is empty, or says why the graph's engine is not built unasked.
	Suspended string `json:"suspended,omitempty"`
}

// Weight is that of a graph's forest, until the next.
type Weight struct {
	Ago    float64     `json:"ago"`
	Weight page.Number `json:"weight"`
}

// ServePage answers a request for Path.
func ServePage(w http.ResponseWriter) {
	w.Header().Set("Content-Security-Policy", document().Policy+"; frame-ancestors 'none'")
	describe(w, "text/html; charset=utf-8")
	_, _ = w.Write(document().Render(nil)) // This fails only if the caller has gone.
}

// ServeData answers a request for DataPath.
func ServeData(w http.ResponseWriter, overview Overview) {
	describe(w, "application/json")
	_ = json.NewEncoder(w).Encode(overview) // This fails only if the caller has gone.
}

func describe(w http.ResponseWriter, contentType string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	w.Header().Set("Cache-Control", "no-store")
}

package chaos

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/client"
)

// clients is the traffic of all the shared graphs, of which there is at least one. Their histories have one clock.
type clients []*traffic

func (c clients) now() time.Duration { return c[0].now() }

func (c clients) connect(first int) *client.Client { return c[0].connect(first) }

// each calls do for one graph after another, and names the graph in each error.
func (c clients) each(do func(*traffic) error) (all error) {
	for _, t := range c {
		if err := do(t); err != nil {
			all = errors.Join(all, fmt.Errorf("the graph %s: %w", t.graph.name, err))
		}
	}
	return all
}

// updatedSince reports whether every graph has had an update answered after a time.
func (c clients) updatedSince(since time.Duration) bool {
	return !slices.ContainsFunc(c, func(t *traffic) bool { return !t.updatedSince(since) })
}

// awaitService fails unless every graph answers in time an update that is sent from now on.
func (c clients) awaitService(ctx context.Context, patience time.Duration) error {
	from := c.now()
	return c.each(func(t *traffic) error { return t.awaitService(ctx, from, patience) })
}

func (c clients) noteSilence(s silence) {
	for _, t := range c {
		t.locked(func() { t.silences = append(t.silences, s) })
	}
}

// save gives the spread graph's history the plain name, which scripts know.
func (c clients) save(dir string) error {
	return c.each(func(t *traffic) error {
		name := "history-" + t.graph.name + ".jsonl"
		if t.graph.name == spreadGraph.name {
			name = "history.jsonl"
		}
		return t.save(filepath.Join(dir, name), t.load)
	})
}

// judge gives one verdict for each check of a history, which passes only if it does so for every graph.
func (c clients) judge(duration time.Duration, dir string) (all []Verdict, minorityProbes int) {
	for _, t := range c {
		verdicts, probes := t.judge(t.load, duration, filepath.Join(dir, "linearization-"+t.graph.name+".html"))
		minorityProbes += probes
		for i, v := range verdicts {
			if i == len(all) {
				all = append(all, Verdict{Check: v.Check})
			}
			if v.Violation != nil {
				all[i].Violation = errors.Join(all[i].Violation, fmt.Errorf("the graph %s: %w", t.graph.name, v.Violation))
			}
		}
	}
	return all, minorityProbes
}

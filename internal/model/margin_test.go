package model

import (
	"strings"
	"testing"
)

// members makes the nodes a, b, c and so on, each from the words that set it apart from a sound voter.
func members(descriptions string) (all []Member) {
	for i, words := range strings.Split(descriptions, ",") {
		is := func(word string) bool { return strings.Contains(words, word) }
		all = append(all, Member{
			Address: string(rune('a' + i)), Leader: is("leader"), Voter: !is("worker"), Alive: !is("down"),
			Draining: is("draining"), DiskFull: is("full"), Lagging: is("lagging"), LagKnown: !is("unknown"),
		})
	}
	return all
}

func TestMargin(t *testing.T) {
	const (
		brink = "One more failure would stop the deployment: "
		three = ", and it takes three to survive a failure"
		one   = "Any 1 of the 3 voters may fail, and the deployment goes on."
	)
	for descriptions, want := range map[string]Margin{
		"leader, up, up":                 {Spare: 1, Summary: one},
		"leader, up, up, worker down":    {Spare: 1, Summary: one},
		"leader unknown, up, up":         {Spare: 1, Summary: one},
		"leader, unknown, unknown":       {Spare: 1, Summary: one + " That assumes no lag at b or c, which the leader has not confirmed."},
		"leader, up, up, up":             {Spare: 1, Summary: "Any 1 of the 4 voters may fail, and the deployment goes on."},
		"leader, up, up, up, up":         {Spare: 2, Summary: "Any 2 of the 5 voters may fail, and the deployment goes on."},
		"leader, up, up, up, down":       {Spare: 1, Summary: "The deployment can lose 1 more of its 5 voters: e is down."},
		"leader, up, up, full, down":     {Summary: brink + "d has a full disk; e is down."},
		"leader, up, up, down":           {Summary: brink + "d is down."},
		"leader, up, down lagging":       {Summary: brink + "c is down."},
		"leader, up, lagging, worker":    {Summary: brink + "c is lagging."},
		"leader, full, up":               {Summary: brink + "b has a full disk."},
		"leader draining, up, up":        {Summary: brink + "a is draining."},
		"leader, worker, worker":         {Summary: brink + "there is only one voter" + three + "."},
		"leader, up":                     {Summary: brink + "there are only two voters" + three + "."},
		"leader, draining":               {Summary: brink + "there are only two voters" + three + "; b is draining."},
		"leader draining":                {Summary: "The deployment is about to stop: a is draining."},
		"leader, draining, down":         {Summary: "The deployment is about to stop: b is draining; c is down."},
		"leader, lagging, down":          {Stopped: true, Summary: "The deployment is stopped: b is lagging; c is down."},
		"leader, full, down":             {Stopped: true, Summary: "The deployment is stopped for writes: b has a full disk; c is down."},
		"leader full, up, up":            {Stopped: true, Summary: "The deployment is stopped for writes: a has a full disk."},
		"up, down, down":                 {Stopped: true, Summary: "The deployment is stopped: there is no leader; b is down; c is down."},
		"up, up, up":                     {Stopped: true, Summary: "The deployment is stopped: there is no leader."},
		"worker, worker down, worker up": {Stopped: true, Summary: "The deployment is stopped: there is no leader."},
	} {
		if got := MarginOf(members(descriptions)); got != want {
			t.Errorf("%s:\n got %+v\nwant %+v", descriptions, got, want)
		}
	}
}

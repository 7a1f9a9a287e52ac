package replica

import (
	"cmp"
	"slices"
	"time"
)

const (
	// A voter that has been silent for this long is replaced, if there is a node to spare.
	replaceAfter = 15 * time.Second
	// A server this near the end of the log will not hold up commits.
	mostLag = 4 * entriesPerCall
)

// Candidate is a live node of the deployment.
type Candidate struct {
	ID, Address        string
	Draining, DiskFull bool
}

func (c Candidate) fit() bool { return c.ID != "" && !c.Draining && !c.DiskFull }

// candidate returns the zero value for a node that is not alive.
func candidate(candidates []Candidate, id string) Candidate {
	if i := slices.IndexFunc(candidates, func(c Candidate) bool { return c.ID == id }); i >= 0 {
		return candidates[i]
	}
	return Candidate{}
}

func byLag(a, b Server) int { return cmp.Compare(a.Lag, b.Lag) }

type changeKind uint8

const (
	enrol changeKind = iota // The node is sent the log, and has no vote.
	promote
	remove
)

type change struct {
	kind             changeKind
	id, address, why string
}

// nextChange decides on the leader's next step. A node gets the log before it gets
// a vote. A voter that is down keeps its vote until another has been added, so
// faults alone never shrink the majority.
func nextChange(leader string, servers []Server, candidates []Candidate, wanted int) (c change, due bool) {
	voters, learners, missing := countVoters(servers, candidates, wanted)
	others := slices.DeleteFunc(slices.Clone(voters), func(s Server) bool { return s.ID == leader })
	if len(voters) > wanted {
		s := slices.MaxFunc(others, func(a, b Server) int { return cmp.Compare(a.Silence, b.Silence) })
		return change{remove, s.ID, s.Address, "removed a voter"}, true
	}
	for _, s := range others {
		switch now := candidate(candidates, s.ID); {
		case now.Draining && len(voters) == 2 && !candidate(candidates, leader).Draining:
			// Of two voters, neither can be absent.
			return change{remove, s.ID, s.Address, "removed a voter that is draining"}, true
		case now.ID != "" && now.Address != s.Address:
			return change{promote, s.ID, now.Address, "a voter has a new address"}, true
		}
	}
	slices.SortStableFunc(learners, byLag)
	for _, s := range learners {
		switch {
		case missing <= 0 || s.Silence >= replaceAfter || !candidate(candidates, s.ID).fit():
			return change{remove, s.ID, s.Address, "stopped sending the log to a node"}, true
		case s.Lag <= mostLag && !s.Lagging && s.Responsive():
			return change{promote, s.ID, s.Address, "added a voter"}, true
		}
	}
	for _, spare := range candidates {
		if missing > len(learners) && spare.fit() && !slices.ContainsFunc(servers, func(s Server) bool { return s.ID == spare.ID }) {
			return change{enrol, spare.ID, spare.Address, "sending the log to a node"}, true
		}
	}
	return change{}, false
}

// countVoters also says how many of the wanted voters are absent or lost for good.
func countVoters(servers []Server, candidates []Candidate, wanted int) (voters, learners []Server, missing int) {
	missing = wanted
	for _, s := range servers {
		// A new node at its address shows that a voter is not about to return.
		supplanted := !s.Responsive() && slices.ContainsFunc(candidates, func(c Candidate) bool { return c.Address == s.Address && c.ID != s.ID })
		if !s.Voter {
			learners = append(learners, s)
			continue
		}
		voters = append(voters, s)
		if s.Silence < replaceAfter && !supplanted {
			missing--
		}
	}
	return voters, learners, missing
}

// Enrolling lists the ids of the nodes that are being sent the log to get a vote, or that may be next.
func Enrolling(servers []Server, candidates []Candidate, wanted int) (ids []string) {
	_, learners, missing := countVoters(servers, candidates, wanted)
	for _, c := range candidates {
		is := func(s Server) bool { return s.ID == c.ID }
		next := missing > len(learners) && c.fit() && !slices.ContainsFunc(servers, is)
		if next || slices.ContainsFunc(learners, is) {
			ids = append(ids, c.ID)
		}
	}
	return ids
}

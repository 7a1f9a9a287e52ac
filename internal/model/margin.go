package model

import (
	"fmt"
	"slices"
	"strings"
)

// Margin is how near a deployment is to losing the majority that a commit needs.
// Spare is never negative, and is 0 if Stopped is set.
type Margin struct {
	// Stopped means that no write can be committed now.
	Stopped bool
	// Spare is how many more voters may fail without stopping the deployment.
	Spare int
	// Summary says the same to an operator, with the reasons, in whole sentences.
	Summary string
}

// MarginOf judges a deployment by its members. A voter counts toward the majority
// if it is alive, is not lagging and has room on its disk. One that is draining
// still commits, but it is about to go, so it is no part of the spare.
func MarginOf(members []Member) Margin {
	voters := slices.DeleteFunc(slices.Clone(members), func(m Member) bool { return !m.Voter })
	majority := len(voters)/2 + 1
	leader := slices.IndexFunc(members, func(m Member) bool { return m.Leader })
	faults := faultsOf(voters)

	switch {
	case leader < 0:
		return Margin{Stopped: true, Summary: sentence("The deployment is stopped", append([]string{"there is no leader"}, faults...))}
	case count(voters, Member.follows) < majority:
		return Margin{Stopped: true, Summary: sentence("The deployment is stopped", faults)}
	case count(voters, Member.commits) < majority || members[leader].DiskFull:
		return Margin{Stopped: true, Summary: sentence("The deployment is stopped for writes", faults)}
	}

	staying := count(voters, Member.stays)
	// Of just two voters, one that drains gives up its vote, and the other goes on alone.
	handsOver := len(voters) == 2 && staying == 1
	if staying < majority && !handsOver {
		return Margin{Summary: sentence("The deployment is about to stop", faults)}
	}
	if staying <= majority {
		return Margin{Summary: sentence("One more failure would stop the deployment", append(shortageOf(voters), faults...))}
	}
	spare := staying - majority
	claim := fmt.Sprintf("Any %d of the %d voters may fail, and the deployment goes on", spare, len(voters))
	if len(faults) > 0 {
		claim = fmt.Sprintf("The deployment can lose %d more of its %d voters", spare, len(voters))
	}
	return Margin{Spare: spare, Summary: sentence(claim, faults) + caveatOf(voters)}
}

func (m Member) follows() bool { return m.Alive && !m.Lagging }
func (m Member) commits() bool { return m.follows() && !m.DiskFull }
func (m Member) stays() bool   { return m.commits() && !m.Draining }

func count(voters []Member, counts func(Member) bool) (n int) {
	for _, v := range voters {
		if counts(v) {
			n++
		}
	}
	return n
}

// faultsOf names each voter that cannot be counted on, with one reason.
func faultsOf(voters []Member) (faults []string) {
	for _, v := range voters {
		switch {
		case !v.Alive:
			faults = append(faults, v.Address+" is down")
		case v.DiskFull:
			faults = append(faults, v.Address+" has a full disk")
		case v.Lagging:
			faults = append(faults, v.Address+" is lagging")
		case v.Draining:
			faults = append(faults, v.Address+" is draining")
		}
	}
	return faults
}

// shortageOf gives the reason why even sound voters tolerate no fault, if they are that few.
func shortageOf(voters []Member) []string {
	switch len(voters) {
	case 1:
		return []string{"there is only one voter, and it takes three to survive a failure"}
	case 2:
		return []string{"there are only two voters, and it takes three to survive a failure"}
	}
	return nil
}

// caveatOf admits that voters were counted whose lag the leader did not give, as an older leader never does.
func caveatOf(voters []Member) string {
	var unknown []string
	for _, v := range voters {
		if v.stays() && !v.Leader && !v.LagKnown {
			unknown = append(unknown, v.Address)
		}
	}
	if len(unknown) == 0 {
		return ""
	}
	return " That assumes no lag at " + strings.Join(unknown, " or ") + ", which the leader has not confirmed."
}

func sentence(claim string, reasons []string) string {
	if len(reasons) == 0 {
		return claim + "."
	}
	return claim + ": " + strings.Join(reasons, "; ") + "."
}

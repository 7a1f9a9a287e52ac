package chaos

import (
	"context"
	"fmt"
	"slices"
)

// electorate is what the proof needs of a deployment.
type electorate interface {
	// steadyView names the voters, at a moment when none is about to be replaced.
	steadyView(ctx context.Context) (*view, error)
	// commitWithout cuts some voters off, and fails unless the needed ones then answer an update.
	commitWithout(ctx context.Context, absent, needed []*member) error
}

// proveVoters shows that every voter can commit, whatever its status says. Each round
// leaves a bare majority, so an answered update proves all of its members at once.
// The voters cannot change under a round without that same majority committing it.
func proveVoters(ctx context.Context, e electorate) error {
	proven := map[*member]bool{}
	for {
		v, err := e.steadyView(ctx)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(v.voters, func(m *member) bool { return !proven[m] }) {
			return nil
		}
		needed, absent := bareMajority(v, proven)
		if err := e.commitWithout(ctx, absent, needed); err != nil {
			return fmt.Errorf("with just %s for a majority, %w", names(needed), err)
		}
		for _, m := range needed {
			proven[m] = true
		}
	}
}

// bareMajority divides the voters. The majority has the leader, which spares an
// election, and as many as fit of those that are not yet proven.
func bareMajority(v *view, proven map[*member]bool) (needed, absent []*member) {
	rank := func(m *member) int {
		switch {
		case m == v.leader:
			return 0
		case !proven[m]:
			return 1
		}
		return 2
	}
	voters := slices.Clone(v.voters)
	slices.SortStableFunc(voters, func(a, b *member) int { return rank(a) - rank(b) })
	majority := len(voters)/2 + 1
	return voters[:majority], voters[majority:]
}

func (r *run) commitWithout(ctx context.Context, absent, needed []*member) error {
	if len(absent) > 0 {
		defer r.cut(across(absent))()
		r.tell("proof: %s cut off, so that a commit needs %s", names(absent), names(needed))
	}
	if err := r.awaitService(ctx, progressPatience); err != nil {
		return err
	}
	r.tell("proof: %s can commit", names(needed))
	return nil
}

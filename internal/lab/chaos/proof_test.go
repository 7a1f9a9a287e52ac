package chaos

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// mockVoters is a deployment whose voters all look healthy, though one may be unable to commit.
type mockVoters struct {
	view
	broken *member
	// spare, if there is one, takes the vote of the first voter to be cut off.
	spare  *member
	rounds int
}

func newMockVoters(count int) *mockVoters {
	m := new(mockVoters)
	for i := range count {
		m.voters = append(m.voters, &member{name: "node" + strconv.Itoa(i+1)})
	}
	m.leader = m.voters[count/2]
	return m
}

func (m *mockVoters) steadyView(context.Context) (*view, error) { return &m.view, nil }

func (m *mockVoters) commitWithout(_ context.Context, absent, _ []*member) error {
	m.rounds++
	able := slices.DeleteFunc(without(m.voters, m.broken), func(v *member) bool { return slices.Contains(absent, v) })
	if 2*len(able) <= len(m.voters) {
		return errors.New("no answer")
	}
	if m.spare != nil {
		m.voters = append(without(m.voters, absent[0]), m.spare)
		m.spare = nil
	}
	return nil
}

func TestSoundVotersAreProven(t *testing.T) {
	for count, rounds := range map[int]int{1: 1, 2: 1, 3: 2, 4: 2, 5: 2} {
		m := newMockVoters(count)
		if err := proveVoters(t.Context(), m); err != nil || m.rounds != rounds {
			t.Errorf("%d voters: got %v after %d rounds, want %d rounds", count, err, m.rounds, rounds)
		}
	}
}

func TestAnyVoterThatCannotCommitIsFound(t *testing.T) {
	for count := 1; count <= 5; count++ {
		for i := range count {
			m := newMockVoters(count)
			m.broken = m.voters[i]
			if err := proveVoters(t.Context(), m); err == nil || !strings.Contains(err.Error(), m.broken.name) {
				t.Errorf("%s of %d voters is broken: got %v", m.broken.name, count, err)
			}
		}
	}
}

func TestAVoterThatIsAddedMeanwhileIsTried(t *testing.T) {
	m := newMockVoters(3)
	m.spare = &member{name: "spare"}
	m.broken = m.spare
	if err := proveVoters(t.Context(), m); err == nil || !strings.Contains(err.Error(), "spare") {
		t.Errorf("got %v", err)
	}
}

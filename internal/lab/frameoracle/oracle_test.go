package frameoracle

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

// The object c passes a and b, so that its distance from a crosses that between them twice.
func TestCourseOfAPass(t *testing.T) {
	times := []float64{0, 10}
	s := &Scenario{Width: 2, MaxGap: math.Inf(1), Threshold: 4, Subjects: []Subject{
		{Times: times, Values: [][3]float64{{0, 0}, {0, 0}}},
		{Times: times, Values: [][3]float64{{4, 0}, {4, 0}}},
		{Times: times, Values: [][3]float64{{-6, 1}, {14, 1}}},
	}}
	p := s.Piece(0)
	want := []State{{rat(0), []Edge{{0, 1}, {0, 2}}}, {rat(3.063508326896292), []Edge{{0, 2}, {1, 2}}}, {rat(4.936491673103709), []Edge{{0, 1}, {1, 2}}}}
	if got := p.Course(); !slices.EqualFunc(got, want, sameState) {
		t.Errorf("the course is %v, want %v", got, want)
	}
	if first, middle := p.Groups(), p.GroupsAfter(5); first != 2 || middle != 1 {
		t.Errorf("there are %d groups and then %d, want 2 and then 1", first, middle)
	}
}

func TestCourseOfASeriesWithADeparture(t *testing.T) {
	s := &Scenario{Width: 1, MaxGap: math.Inf(1), Subjects: []Subject{
		{0, 1, []float64{0, 2}, [][3]float64{{0}, {6}}},
		{0, 1, []float64{0, 1}, [][3]float64{{1}, {1}}},
	}}
	want := []State{{rat(0), []Edge{{0, 0}}}, {big.NewRat(1, 3), []Edge{{1, 1}}}}
	if got := s.Piece(0).Course(); !slices.EqualFunc(got, want, sameState) {
		t.Errorf("the course is %v, want %v", got, want)
	}
	if at, after := s.Frame(1).Forest(), s.Piece(1).Forest(); !slices.Equal(at, []Edge{{1, 1}}) || !slices.Equal(after, []Edge{{0, 0}}) {
		t.Errorf("the forest is %v at the second frame, and %v after it", at, after)
	}
}

func sameState(a, b State) bool { return a.T.Cmp(b.T) == 0 && slices.Equal(a.Forest, b.Forest) }

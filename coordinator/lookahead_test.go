package coordinator

import "testing"

func TestAStillWindowTakesTheStepsThatItsKernelCanHold(t *testing.T) {
	l, q := newLookahead(nil, nil), quota{kernel: 100_000}
	l.learnOfSteps(120_000, 60_000)
	l.learnOfSteps(3, 1) // So small a window says nothing about a large one.
	if got := l.stepsThatFit(50_000, q); got != 50_000 {
		t.Errorf("steps that just fit are cut to %d", got)
	}
	if got := l.stepsThatFit(80_000, q); got < 48_000 || got > 50_000 {
		t.Errorf("80,000 steps of two edges each are cut to %d", got)
	}
	if got := l.stepsThatFit(5, quota{kernel: 1}); got != 1 {
		t.Errorf("the least kernel takes %d steps", got)
	}
}

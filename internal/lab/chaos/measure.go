package chaos

import (
	"slices"
	"time"
)

// measure adds to a report's counts, and to how each fault was felt. Of several histories, the worst times remain.
func (h *history) measure(report *Report) {
	answers := []time.Duration{0} // of updates
	for _, c := range h.answered() {
		if c.update() {
			answers = append(answers, c.answered)
		} else {
			report.Queries++
		}
	}
	report.Updates += len(answers) - 1
	report.Events += len(h.stream)
	slices.Sort(answers)
	answers = append(answers, h.now())
	for i := range report.Faults {
		f := &report.Faults[i]
		from, _ := slices.BinarySearch(answers, f.Begun)
		until, _ := slices.BinarySearch(answers, f.Ended)
		for j := max(from, 1); j <= until; j++ {
			f.Stall = max(f.Stall, answers[j]-answers[j-1])
		}
		f.Recovery = max(f.Recovery, answers[until]-f.Ended)
		f.Overlaid = f.Overlaid || slices.ContainsFunc(report.Faults, func(other Fault) bool {
			return other.What != "" && other.Begun != f.Begun && other.Begun < answers[until] && other.Ended > answers[max(from, 1)-1]
		})
	}
}

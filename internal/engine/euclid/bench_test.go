package euclid

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// BenchmarkPiece moves uniform points to and fro, by about a twentieth of their spacing.
func BenchmarkPiece(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			r := rand.New(rand.NewPCG(1, 1))
			p := Piece{T0: 7, T1: 8, From: make([]exact.Point, n), To: make([]exact.Point, n)}
			for i := range n {
				p.From[i] = uniform(r)
				p.To[i] = near(r, p.From[i], 0.04/root(n))
			}
			var s Solver
			course, _ := s.Solve(b.Context(), p)
			for b.Loop() {
				p.From, p.To = p.To, p.From
				course, _ = s.Solve(b.Context(), p)
			}
			b.ReportMetric(float64(len(course.Swaps)), "swaps")
		})
	}
}

func BenchmarkTree(b *testing.B) {
	p := families[0].piece(1, 1_000_000)
	for b.Loop() {
		if _, err := new(Solver).Tree(b.Context(), p.From, p.From); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkFamilies shows whether any kind of tie makes the work run away.
func BenchmarkFamilies(b *testing.B) {
	for _, f := range families {
		b.Run(f.name, func(b *testing.B) {
			p := f.piece(1, 2000)
			p.T0, p.T1 = 1700000000, 1700000003
			var course Course
			for b.Loop() {
				course, _ = new(Solver).Solve(b.Context(), p)
			}
			b.ReportMetric(float64(len(course.Swaps)), "swaps")
		})
	}
}

package graph

import "sync"

// worthHalving is the number of edges from which a job repays a second processor.
const worthHalving = 1 << 12

// inHalves runs a job on the two halves of the numbers below n at once.
func inHalves(n int, job func(from, to int)) {
	var other sync.WaitGroup
	other.Go(func() { job(n/2, n) })
	job(0, n/2)
	other.Wait()
}

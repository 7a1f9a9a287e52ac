package scale

// figure is a plot. Of a cell's values, its line goes through the greatest.
type figure struct {
	file, title, unit, note string
	values                  func(*Result) []float64
	// If across is nil, the horizontal axis is the dimension with the most values.
	across *dimension
	// If ideal is set, it is the same for all cells at one place on that axis.
	ideal func(*Result) float64
}

func plots(existing bool) []figure {
	one := func(value func(*Result) float64) func(*Result) []float64 {
		return func(r *Result) []float64 { return []float64{value(r)} }
	}
	const byNode = "The line is the greatest, and rings are the other nodes."
	memory := "Peak memory of each node"
	if existing {
		memory += ", since its start"
	}
	return []figure{
		{
			file: "swaps", title: "Swaps a second", unit: "swaps / s", note: "In the sweep.",
			values: one((*Result).swapsPerSecond),
		},
		{
			file: "updates", title: "Updates a second", unit: "updates / s", note: "Streamed by one client for each graph.",
			values: one((*Result).updatesPerSecond),
		},
		{
			file: "p50", title: "Median latency", unit: "milliseconds", note: "Of a call with one update.",
			values: one((*Result).p50),
		},
		{
			file: "p99", title: "99th percentile of latency", unit: "milliseconds", note: "Of a call with one update.",
			values: one((*Result).p99),
		},
		{
			file: "messages", title: "Messages a swap", unit: "messages / swap", note: "Between the coordinator and the clusters, wherever they are.",
			values: one((*Result).messagesPerSwap),
		},
		{
			file: "network-messages", title: "Network messages a swap", unit: "messages / swap", note: "Actor messages between nodes.",
			values: one((*Result).networkMessagesPerSwap),
		},
		{
			file: "bytes", title: "Bytes a swap", unit: "bytes / swap", note: "Sent between nodes, by actors and Raft.",
			values: one((*Result).bytesPerSwap),
		},
		{
			file: "cpu", title: "CPU time of each node", unit: "seconds", note: byNode,
			values: (*Result).cpu,
		},
		{
			file: "memory", title: memory, unit: "resident bytes", note: byNode,
			values: (*Result).peaks,
		},
		{
			file: "balance", title: "Balance", unit: "most edges on a node / mean", note: "After the load. 1 is even.",
			values: one((*Result).balance),
		},
		{
			file: "coordinator", title: "The coordinator's share of the work", unit: "percent", note: "Of the CPU time of the coordinator and the clusters in the sweep.",
			values: one(func(r *Result) float64 { return 100 * r.coordinatorShare(sweeping) }),
		},
		{
			file: "calls", title: "Calls a second", unit: "calls / s", note: "Of one update each, by clients that wait for their answers.",
			values: one((*Result).callsPerSecond),
		},
		{
			file: "speedup", title: "Speed-up of the sweep", unit: "times as fast", note: "Against the fewest nodes.",
			values: one(func(r *Result) float64 { return r.sweepSpeedup.measured }),
			across: byNodes, ideal: func(r *Result) float64 { return r.sweepSpeedup.ideal },
		},
		{
			file: "call-speedup", title: "Speed-up of the calls", unit: "times as fast", note: "Against the fewest clients.",
			values: one(func(r *Result) float64 { return r.callSpeedup.measured }),
			across: byClients, ideal: func(r *Result) float64 { return r.callSpeedup.ideal },
		},
	}
}

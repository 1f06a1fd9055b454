package simulate

// newFQ is fair queueing (Demers, Keshav and Shenker, 1989): wfq with equal weights.
func newFQ(st *station) discipline {
	return serveInTurn(st, newFairOrder(st, func(*sourcePlan) float64 { return 1 }))
}

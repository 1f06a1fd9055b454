package simulate

// newFCFS serves in order of arrival.
func newFCFS(st *station) discipline { return serveInTurn(st, new(queue)) }

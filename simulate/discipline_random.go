package simulate

import "github.com/fitq/fitq/dist"

// newRandom serves any of those who wait next, with equal chances.
func newRandom(st *station) discipline {
	return serveInTurn(st, &urn{stream: st.stream.Child("order")})
}

type urn struct {
	customers []*customer // each knows its place
	stream    *dist.Stream
}

func (u *urn) push(c *customer) {
	c.place = int32(len(u.customers))
	u.customers = append(u.customers, c)
}

func (u *urn) pop() *customer {
	c := u.customers[u.stream.IntN(len(u.customers))]
	u.remove(c)
	return c
}

func (u *urn) remove(c *customer) {
	last := u.customers[len(u.customers)-1]
	last.place, u.customers[c.place] = c.place, last
	u.customers = u.customers[:len(u.customers)-1]
}

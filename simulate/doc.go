// Package simulate runs queues, links and networks of them.
//
// A [Scenario] describes sources of customers and the stations that serve
// them. It is plain data, written in Go or read from YAML by [Load].
// [Single] makes one of a lone queue or link, and [From] lets any distribution drive it.
// [Scenario.Simulate] runs its replications and returns a [Result]: every
// metric with a confidence interval, and the closed form where one applies.
//
// A run that gives no length gets one that follows from its inputs: see [Length].
//
// A lone first-come, first-served server is run by Lindley's recursion, which
// needs no event list. Everything else runs on the [Engine], which is also
// there for event routines of your own, with [Tally] and [Level] to count what
// they do.
//
// Times are in seconds, sizes in bytes and capacities in bit/s.
package simulate

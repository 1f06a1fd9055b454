// Package traffic fits models that keep a trace's bursts, and shows whether a
// model loads a link as its trace does.
//
// [Fit] makes the model. By default it tries the compact kinds on a link and
// keeps the simplest that is about as good as the best. [Validate] sends the
// trace and a model through the same link at several loads, and judges the
// mean delay, its 99th percentile, loss and the capacity that each needs.
package traffic

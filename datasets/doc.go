// Package datasets reads measurements as samples, histograms, traces and counters,
// and holds the examples that come with fitq.
//
// [Read] and [ReadFile] tell the format from the content: tables of text, JSON,
// workbooks, access logs, packet captures and the histograms that tools print.
// What a file leaves open is an error that names the field of [Options] to set,
// or a [Warning]. The data's [Origin] says how it was read.
package datasets

package datasets

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fitq/fitq/datasets/internal/capture"
	"github.com/fitq/fitq/datasets/internal/delimited"
	"github.com/fitq/fitq/datasets/internal/jsonrows"
	"github.com/fitq/fitq/datasets/internal/pooled"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/weblog"
	"github.com/fitq/fitq/datasets/internal/workbook"
)

// A format is one kind of file.
type format struct {
	names  string // for Options.Format, with spaces between them
	detect func(*source.Source, reading.Options) bool
	read   func(*source.Source, reading.Options, *reading.Result) error
}

// formats is in the order of detection: the first to claim a file reads it.
var formats = []format{
	{"pcap pcapng", capture.Detect, capture.Read},
	{"xlsx", workbook.Detect, workbook.Read},
	{"json jsonl", jsonrows.Detect, jsonrows.Read},
	{"prometheus", pooled.DetectPrometheus, pooled.ReadPrometheus},
	{"hdr wrk2", pooled.DetectHdr, pooled.ReadHdr},
	{"bcc", pooled.DetectBcc, pooled.ReadBcc},
	{"bpftrace", pooled.DetectBpftrace, pooled.ReadBpftrace},
	{"packet-lengths", pooled.DetectPacketLengths, pooled.ReadPacketLengths},
	{"access-log", weblog.Detect, weblog.Read},
	{"cdf", pooled.DetectCDF, pooled.ReadCDF},
	{"list", delimited.DetectList, delimited.ReadList},
	{"csv tsv histogram", func(s *source.Source, _ reading.Options) bool { return s.IsText() }, delimited.Read},
}

// checkOptions refuses to choose a part of a file that has no such parts.
func (f format) checkOptions(o reading.Options) error {
	name, _, _ := strings.Cut(f.names, " ")
	switch {
	case o.Sheet != "" && name != "xlsx":
		return errors.New("it is not a workbook and has no sheets; leave out Options.Sheet")
	case o.Series != "" && slices.Contains([]string{"pcap", "xlsx", "access-log", "list", "csv"}, name):
		return errors.New("it is a table and has no series; " +
			"choose with Options.Column or Options.Where in place of Options.Series")
	}
	return nil
}

// Formats returns the values that Options.Format may have.
func Formats() []string {
	var names []string
	for _, f := range formats {
		names = append(names, strings.Fields(f.names)...)
	}
	return names
}

// foreign tells, by how a file starts, what to do with a format that is not read.
var foreign = []struct{ magic, advice string }{
	{"\xd0\xcf\x11\xe0", "an old or password-protected Excel file; save it as xlsx or CSV, with no password"},
	{"\xfd7zXZ\x00", "compressed with xz; unpack it, or read the output of xz -dc FILE"},
	{"\x04\x22\x4d\x18", "compressed with lz4; unpack it, or read the output of lz4 -dc FILE"},
	{"7z\xbc\xaf", "a 7z archive; unpack it first"},
	{"PAR1", "a Parquet file; export the columns as CSV"},
	{"\x89HDF", "an HDF5 file; export the columns as CSV"},
	{"\x93NUMPY", "a NumPy array; write it with numpy.savetxt"},
	{"MATLAB ", "a MATLAB file; export the columns as CSV"},
	{"SQLite format", "a SQLite database; export the columns as CSV"},
	{"%PDF-", "a PDF; copy its table into a CSV file"},
	{"<!doctype", "a web page; download the raw file, or copy its table into a CSV file"},
	{"<html", "a web page; download the raw file, or copy its table into a CSV file"},
	{"<?xml", "XML; export the columns as CSV"},
	{"version https://git-lfs", "a Git LFS pointer; fetch the real file with git lfs pull"},
}

var modelFile = regexp.MustCompile(`(?s)^\{\s*"format":\s*\d+,.*?"(origin|expression|traffic)":`)

func chooseFormat(s *source.Source, o reading.Options) (format, error) {
	start := strings.TrimLeft(string(s.Head), " \t\r\n")
	if start == "" && s.Whole {
		return format{}, errors.New("it is empty")
	}
	if o.Format == "" && modelFile.MatchString(start) {
		return format{}, errors.New("it is a model, not data; generate.Loader opens it")
	}
	const tarMagicAt = 257
	if len(s.Head) > tarMagicAt && s.Head[tarMagicAt-1] == 0 && bytes.HasPrefix(s.Head[tarMagicAt:], []byte("ustar")) {
		return format{}, errors.New("it is a tar archive; unpack it, or read the output of tar -xOf ARCHIVE FILE")
	}
	for _, f := range foreign {
		if o.Format == "" && startsAs(start, f.magic) {
			return format{}, fmt.Errorf("it is %s", f.advice)
		}
	}
	for _, f := range formats {
		if slices.Contains(strings.Fields(f.names), o.Format) || (o.Format == "" && f.detect(s, o)) {
			return f, f.checkOptions(o)
		}
	}
	return format{}, errors.New("it is neither text, a workbook nor a packet capture; export the data as CSV")
}

// startsAs reports whether text starts with magic, in any letter case if that is markup.
func startsAs(text, magic string) bool {
	text = text[:min(len(text), len(magic))]
	return text == magic || (magic[0] == '<' && strings.EqualFold(text, magic))
}

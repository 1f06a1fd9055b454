// Package source turns a file into the bytes or the lines that it holds: it
// undoes compression and UTF-16, reports progress and stops with its context.
package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/fitq/fitq/datasets/internal/reading"
)

const (
	headSize = 128 << 10 // what detection sees of a file
	// bombRatio is far more than real data shrinks by, so a file that has passed
	// bombSize at this ratio is refused without waiting for reading.MaxUnpacked.
	bombRatio = 500
	bombSize  = 20 << 20
	maxWindow = 128 << 20 // of a zstd frame, as in the zstd command
	maxLayers = 2
)

// A Source is the unpacked content of a file.
type Source struct {
	*bufio.Reader
	// Wrappers names what was undone, outermost first: "gzip", "UTF-16".
	Wrappers []string
	// Head is the start of the content, and Whole says that there is no more.
	Head  []byte
	Whole bool
	// Err returns the error of the context, for work that goes on without reading.
	Err func() error

	lines   []string // of Head
	release []func()
}

// Open unpacks r, which holds size bytes, or -1 if that is unknown. progress may be nil.
func Open(ctx context.Context, r io.Reader, size int64, progress func(done, total int64)) (*Source, error) {
	file := &meter{r: r, check: func(done int64) error {
		if progress != nil {
			progress(done, size)
		}
		return ctx.Err()
	}}
	s := &Source{Err: ctx.Err}
	err := s.switchTo(file)
	packed := s.Reader
	for layer := 0; err == nil && layer < maxLayers; layer++ {
		err = s.unpack(func() int64 { return file.done - int64(packed.Buffered()) })
	}
	if err == nil {
		err = s.decode()
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close frees the decompressors.
func (s *Source) Close() {
	for _, release := range s.release {
		release()
	}
}

// switchTo makes r the content. An error within the head is left for the
// format to meet in its place, since a capture that is cut short is still read.
func (s *Source) switchTo(r io.Reader) error {
	s.Reader = bufio.NewReaderSize(&meter{r: r, check: func(int64) error { return nil }}, headSize)
	head, err := s.Peek(headSize)
	s.Head, s.Whole = bytes.Clone(head), errors.Is(err, io.EOF)
	if len(head) == 0 && !s.Whole {
		return err
	}
	return nil
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

// unpack undoes one layer of compression, if there is one. used tells how much of the file has been unpacked.
func (s *Source) unpack(used func() int64) error {
	var name string
	var r io.Reader
	var err error
	switch {
	case bytes.HasPrefix(s.Head, []byte("\x1f\x8b")):
		name = "gzip"
		r, err = gzip.NewReader(s.Reader)
	case bytes.HasPrefix(s.Head, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(s.Head, []byte("\x50\x2a\x4d\x18")):
		name = "zstd"
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(s.Reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err == nil {
			r, s.release = decoder, append(s.release, decoder.Close)
		}
	case bzip2Magic.Match(s.Head):
		name, r = "bzip2", bzip2.NewReader(s.Reader)
	default:
		return nil
	}
	if err != nil {
		return damaged(name, err)
	}
	s.Wrappers = append(s.Wrappers, name)
	return s.switchTo(&meter{r: r, packing: name, check: func(done int64) error {
		if done > reading.MaxUnpacked || (done > bombSize && done/bombRatio > used()) {
			return fmt.Errorf("it expands beyond the limit of %d GiB or %d times its own size; "+
				"if that is right, decompress it first",
				reading.MaxUnpacked>>30, bombRatio)
		}
		return s.Err()
	}})
}

func damaged(packing string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut short (%w); copy the file again", packing, err)
}

// A meter counts what is read, lets check stop it, and repeats its first error.
type meter struct {
	r       io.Reader
	packing string // the compression that r undoes, if any
	check   func(done int64) error
	done    int64
	err     error
}

func (m *meter) Read(p []byte) (n int, _ error) {
	if m.err == nil {
		m.err = m.check(m.done)
	}
	if m.err != nil {
		return 0, m.err
	}
	n, m.err = m.r.Read(p)
	m.done += int64(n)
	if m.packing != "" && m.err != nil && !errors.Is(m.err, io.EOF) {
		m.err = damaged(m.packing, m.err)
	}
	return n, m.err
}

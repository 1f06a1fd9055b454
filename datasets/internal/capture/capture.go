// Package capture reads pcap and pcapng files as a table with a row for each packet.
package capture

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/fitq/fitq/datasets/internal/cell"
	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/source"
	"github.com/fitq/fitq/datasets/internal/table"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

var (
	pcapMagics  = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}
	pcapngMagic = []byte("\x0a\x0d\x0d\x0a")
)

func isPcapng(head []byte) bool {
	if len(head) < 12 || !bytes.HasPrefix(head, pcapngMagic) {
		return false
	}
	byteOrder := string(head[8:12])
	return byteOrder == "\x1a\x2b\x3c\x4d" || byteOrder == "\x4d\x3c\x2b\x1a"
}

// Detect knows a capture by its magic number.
func Detect(s *source.Source, _ reading.Options) bool {
	return isPcapng(s.Head) || slices.Contains(pcapMagics, string(s.Head[:min(len(s.Head), 4)]))
}

// Read reads a capture: by default as a trace of its timestamps and original lengths.
func Read(s *source.Source, o reading.Options, result *reading.Result) error {
	if o.Unit != "" && o.Unit != "s" {
		return fmt.Errorf("a capture's times have their own unit; leave out Options.Unit=%q", o.Unit)
	}
	if o.Bytes != "" || o.Counters != "" {
		return errors.New("a capture holds packets, not counters; leave out Options.Bytes and Options.Counters")
	}
	p := &packets{result: result, framings: framings{largest: o.LargestFrame(), counts: map[reading.Framing]int{}}}
	if err := p.open(s); err != nil {
		return fmt.Errorf("the capture's header is damaged or cut short (%w); copy the file again", err)
	}
	read := p.readAll
	if o.Columns() != nil || o.Where != nil {
		read = p.readTable
	}
	if err := read(o); err != nil {
		return err
	}
	result.Framing = p.framings.usual
	var dropped uint64
	for _, n := range p.dropped {
		dropped += n
	}
	if dropped > 0 {
		result.Warn(warn.DroppedPackets, "the capture records that it dropped %s packets, so some gaps are too long; "+
			"capture again with a larger buffer", units.Count(float64(dropped)))
	}
	return nil
}

const wholeCapture = "timestamps and original lengths"

// readAll is the quick way, for every packet's time and length.
func (p *packets) readAll(o reading.Options) error {
	var at []cell.Instant
	var sizes []float64
	for limit := o.RowLimit(); ; {
		switch err := p.advance(); {
		case err == nil && len(at) == limit:
			return o.TooManyRows(fmt.Sprint("packet ", p.row.Line))
		case err == nil:
			at, sizes = reading.Push(at, cell.InstantOf(p.Timestamp)), reading.Push(sizes, float64(p.Length))
		case !errors.Is(err, io.EOF):
			return err
		case at == nil:
			return errors.New("there are no packets")
		default:
			p.result.Describe(columns[0], "", wholeCapture)
			return table.Arrivals(at, sizes, o, p.result)
		}
	}
}

// readTable dissects each packet into the columns that flags can name.
func (p *packets) readTable(o reading.Options) error {
	o.Where, p.dissector = canonical(o.Where), newDissector()
	if o.Column == "" {
		o.Time, o.Size = cmp.Or(o.Time, "time"), cmp.Or(o.Size, "length")
	}
	err := table.Read(table.Table{
		Next: p.next, Place: "packet", Names: columns, Lists: []string{"protocol", "address", "port"}, Aliases: aliases,
		Group: group,
	}, o, p.result)
	if p.result.Times != nil && o.Size == "length" {
		p.result.Reading, p.result.SizeUnit = wholeCapture, "B"
	}
	return err
}

type packets struct {
	packet    // the one last read
	classic   *pcapgo.Reader
	ng        *pcapgo.NgReader
	device    pcapgo.NgInterface // that of the last packet
	described int                // its index, or -1
	dropped   map[int]uint64     // by interface
	dissector *dissector
	framings  framings
	result    *reading.Result
	row       table.Row
	text      []byte
}

func (p *packets) open(s *source.Source) (err error) {
	if !isPcapng(s.Head) {
		p.result.Format = "pcap"
		p.classic, err = pcapgo.NewReader(s.Reader)
		return err
	}
	p.result.Format, p.dropped, p.described = "pcapng", map[int]uint64{}, -1
	p.ng, err = pcapgo.NewNgReader(s.Reader, pcapgo.NgReaderOptions{
		WantMixedLinkType:  true,
		SectionEndCallback: func([]pcapgo.NgInterface, pcapgo.NgSectionInfo) { p.described = -1 },
		StatisticsCallback: func(index int, statistics pcapgo.NgInterfaceStatistics) {
			if statistics.PacketsDropped != pcapgo.NgNoValue64 {
				p.dropped[index] = statistics.PacketsDropped
			}
		},
	})
	return err
}

// A packet is what the file says of one.
type packet struct {
	gopacket.CaptureInfo
	data []byte
	link layers.LinkType
}

func (p *packets) read() (err error) {
	out := &p.packet
	if p.classic != nil {
		out.link = p.classic.LinkType()
		out.data, out.CaptureInfo, err = p.classic.ZeroCopyReadPacketData()
		if errors.Is(err, io.EOF) && out.CaptureLength > 0 { // the file ends right after a packet's header
			return io.ErrUnexpectedEOF
		}
		// the zeros that a crash leaves at the end of a file
		if err == nil && out.Length == 0 && out.Timestamp.Unix() == 0 {
			return p.onlyZeros()
		}
		return err
	}
	if out.data, out.CaptureInfo, err = p.ng.ZeroCopyReadPacketData(); err != nil {
		return err
	}
	if p.described != out.InterfaceIndex {
		p.described = out.InterfaceIndex
		p.device, err = p.ng.Interface(out.InterfaceIndex)
	}
	device := &p.device
	out.link = device.LinkType
	switch {
	case out.Timestamp.IsZero():
		return errors.New("it has no timestamp")
	case device.TimestampResolution.Binary():
		// pcapgo takes a tick to be a whole number of nanoseconds.
		const finest = 29
		bits := device.TimestampResolution.Exponent()
		if bits > finest {
			return fmt.Errorf("its clock ticks 2^%d times a second; convert the file with editcap -F nsecpcap", bits)
		}
		ticks := int64(out.Timestamp.Nanosecond()) / (1e9 >> bits)
		out.Timestamp = time.Unix(out.Timestamp.Unix(), ticks*1e9>>bits)
	}
	return err
}

// onlyZeros reads on through empty records, and takes them for a cut if nothing else follows.
func (p *packets) onlyZeros() error {
	for {
		_, info, err := p.classic.ZeroCopyReadPacketData()
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return io.ErrUnexpectedEOF
		} else if err != nil || info.Length > 0 {
			return cmp.Or(err, errors.New("it is all zeros"))
		}
	}
}

// advance reads a packet, or returns io.EOF after the last whole one.
func (p *packets) advance() error {
	switch err := p.read(); {
	case err == nil:
		p.row.Line++
		p.framings.note(&p.packet)
		return nil
	case errors.Is(err, io.ErrUnexpectedEOF):
		p.result.Warn(warn.CutShort, "the capture is cut short after %s; the incomplete rest was left out",
			reading.Plural(p.row.Line, "whole packet"))
		return io.EOF
	case errors.Is(err, io.EOF):
		return io.EOF
	default:
		return fmt.Errorf("packet %d cannot be read: %w; editcap -r can keep the packets before it", p.row.Line+1, err)
	}
}

func (p *packets) next() (*table.Row, error) {
	if err := p.advance(); err != nil {
		return nil, err
	}
	// The nanoseconds are written after a 1, which keeps their zeros and then becomes the point.
	p.text = strconv.AppendInt(p.text[:0], p.Timestamp.Unix(), 10)
	point := len(p.text)
	p.text = strconv.AppendInt(p.text, int64(p.Timestamp.Nanosecond())+1e9, 10)
	p.text[point] = '.'
	end := len(p.text)
	p.text = strconv.AppendInt(p.text, int64(p.Length), 10)
	both := string(p.text)
	p.row.Cells = append(append(p.row.Cells[:0], both[:end], both[end:]), p.dissector.cells(p.data, p.link)...)
	p.row.Cells = append(p.row.Cells, cmp.Or(strings.TrimSpace(p.device.Name), strconv.Itoa(p.InterfaceIndex)))
	return &p.row, nil
}

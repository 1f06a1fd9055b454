package generate

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"net"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/internal/warn"
)

// A size is the length of the whole frame, as captures count it: without the check sequence.
const (
	leastFrame = 14 + 20 + 8 // the Ethernet, IPv4 and UDP headers
	mostFrame  = 14 + math.MaxUint16
)

// A pcapEncoder writes a capture with nanosecond times, in which time 0 is the Unix epoch.
type pcapEncoder struct {
	file     *pcapgo.Writer
	ethernet layers.Ethernet
	ip       layers.IPv4
	udp      layers.UDP
	zeros    gopacket.Payload
	frame    gopacket.SerializeBuffer

	packets, padded, rounded int64
}

func newPcapEncoder(w io.Writer, from, to netip.AddrPort) (*pcapEncoder, error) {
	// The addresses are those kept for documentation, and port 9 discards what it gets.
	from = cmp.Or(from, netip.MustParseAddrPort("192.0.2.1:49152"))
	to = cmp.Or(to, netip.MustParseAddrPort("198.51.100.1:9"))
	if !from.Addr().Is4() || !to.Addr().Is4() {
		return nil, fmt.Errorf("a capture's packets go between IPv4 addresses, not from %s to %s", from, to)
	}
	station := func(n byte) net.HardwareAddr { return net.HardwareAddr{0x00, 0x00, 0x5e, 0x00, 0x53, n} }
	e := &pcapEncoder{
		file:     pcapgo.NewWriterNanos(w),
		ethernet: layers.Ethernet{SrcMAC: station(1), DstMAC: station(2), EthernetType: layers.EthernetTypeIPv4},
		ip: layers.IPv4{Version: 4, TTL: 64, Protocol: layers.IPProtocolUDP, SrcIP: from.Addr().AsSlice(),
			DstIP: to.Addr().AsSlice()},
		udp:   layers.UDP{SrcPort: layers.UDPPort(from.Port()), DstPort: layers.UDPPort(to.Port())},
		zeros: make([]byte, mostFrame),
		frame: gopacket.NewSerializeBuffer(),
	}
	if err := e.udp.SetNetworkLayerForChecksum(&e.ip); err != nil {
		return nil, err
	}
	return e, e.file.WriteFileHeader(mostFrame, layers.LinkTypeEthernet)
}

func (e *pcapEncoder) rows(times, sizes []float64) error {
	for i, at := range times {
		if err := e.packet(at, sizes[i]); err != nil {
			return err
		}
	}
	return nil
}

func (e *pcapEncoder) packet(at, size float64) error {
	e.packets++
	whole := wholeBytes(size)
	switch {
	case whole > mostFrame:
		return fmt.Errorf("packet %s has %s bytes, but a frame holds at most %s; "+
			"cut the sizes with truncated(of=…, max=1514)",
			units.Count(e.packets), units.Number(whole), units.Count(mostFrame))
	case at >= math.MaxUint32:
		return fmt.Errorf("packet %s comes at %s s, past the 136 years that a capture's times cover",
			units.Count(e.packets), units.Number(at))
	case whole < leastFrame:
		whole = leastFrame
		e.padded++
	case whole != size:
		e.rounded++
	}
	length := int(whole)
	e.ip.Id = uint16(e.packets)
	err := gopacket.SerializeLayers(e.frame, gopacket.SerializeOptions{FixLengths: true, ComputeChecksums: true},
		&e.ethernet, &e.ip, &e.udp, e.zeros[:length-leastFrame])
	if err != nil {
		return err
	}
	seconds, fraction := math.Modf(at)
	info := gopacket.CaptureInfo{Timestamp: time.Unix(int64(seconds), int64(math.Round(fraction*1e9))),
		CaptureLength: length, Length: length}
	return e.file.WritePacket(info, e.frame.Bytes()[:length]) // without the padding that Ethernet adds below 60 bytes
}

func (e *pcapEncoder) finish() (warnings []datasets.Warning, _ error) {
	if e.padded > 0 {
		warnings = append(warnings, datasets.Warnf(warn.Padded,
			"%s of %s packets were too small for their headers and were padded to %d bytes; "+
				"if the sizes are payloads, add %[3]d to their model",
			units.Count(e.padded), units.Count(e.packets), leastFrame))
	}
	if e.rounded > 0 {
		warnings = append(warnings, datasets.Warnf(warn.Rounded,
			"%s of %s sizes were rounded to whole bytes; generate.WholeBytes gives the same sizes in every format",
			units.Count(e.rounded), units.Count(e.packets)))
	}
	return warnings, nil
}

package datasets_test

import (
	"bytes"
	"encoding/binary"
	"net/netip"
	"slices"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// The captures are laid out byte by byte, as the formats' specifications give them.

const (
	ethernet, rawIP, loopback, linuxCooked, linuxCooked2 = 1, 101, 0, 113, 276
	tcp, udp                                             = 6, 17
	epoch                                                = 1_790_000_000
)

var little, big = binary.LittleEndian, binary.BigEndian

// pack writes numbers at their own widths, and bytes as they are.
func pack(order binary.ByteOrder, fields ...any) []byte {
	var out []byte
	for _, field := range fields {
		out = testkit.Must(binary.Append(out, order, field))
	}
	return out
}

// ipPacket is the headers of a packet of 1,000 bytes, which is all that a short snap length keeps.
func ipPacket(protocol uint8, from, to string) []byte {
	src, dst := netip.MustParseAddrPort(from), netip.MustParseAddrPort(to)
	transport := pack(big, src.Port(), dst.Port(), uint16(980), uint16(0), uint32(0), uint8(0x50), make([]byte, 7))
	if src.Addr().Is6() {
		return pack(big, uint32(6<<28), uint16(960), protocol, uint8(64), src.Addr().AsSlice(), dst.Addr().AsSlice(),
			transport)
	}
	return pack(big, uint16(0x4500), uint16(1000), uint32(0), uint8(64), protocol, uint16(0), src.Addr().AsSlice(),
		dst.Addr().AsSlice(), transport)
}

func frame(etherType uint16, payload []byte) []byte {
	return pack(big, make([]byte, 12), etherType, payload)
}

type packet struct {
	ticks  uint32 // since epoch
	length uint32
	data   []byte
}

func threePackets() []packet {
	return []packet{
		{100, 1514, frame(0x0800, ipPacket(tcp, "192.0.2.1:51000", "192.0.2.2:443"))},
		{350, 1100, frame(0x86dd, ipPacket(udp, "[2001:db8::1]:5000", "[2001:db8::2]:4000"))},
		{1350, 1200, frame(0x8100,
			pack(big, uint16(7), uint16(0x0800), ipPacket(udp, "192.0.2.2:443", "192.0.2.3:4000")))},
	}
}

const micro, nano = 0xa1b2c3d4, 0xa1b23c4d

func pcap(order binary.ByteOrder, magic, link uint32, packets []packet) []byte {
	out := pack(order, magic, uint16(2), uint16(4), uint64(0), uint32(96), link)
	for _, p := range packets {
		out = append(out, pack(order, uint32(epoch), p.ticks, uint32(len(p.data)), p.length, p.data)...)
	}
	return out
}

func block(order binary.ByteOrder, kind uint32, fields ...any) []byte {
	body := pack(order, fields...)
	body = append(body, make([]byte, -len(body)&3)...)
	return pack(order, kind, uint32(len(body)+12), body, uint32(len(body)+12))
}

func section(order binary.ByteOrder) []byte {
	return block(order, 0x0a0d0d0a, uint32(0x1a2b3c4d), uint16(1), uint16(0), int64(-1))
}

// device has a clock that ticks 10^resolution times a second, or with the top bit set 2^resolution times.
func device(order binary.ByteOrder, link uint16, resolution uint8, name string) []byte {
	return block(order, 1, link, uint16(0), uint32(96), uint16(2), uint16(4), []byte(name), uint16(9), uint16(1),
		resolution, make([]byte, 3), uint32(0))
}

func enhanced(order binary.ByteOrder, device uint32, perSecond uint64, p packet) []byte {
	ticks := epoch*perSecond + uint64(p.ticks)
	return block(order, 6, device, uint32(ticks>>32), uint32(ticks), uint32(len(p.data)), p.length, p.data)
}

func pcapng(order binary.ByteOrder) []byte {
	p := threePackets()
	return slices.Concat(section(order), device(order, ethernet, 6, "eth0"), enhanced(order, 0, 1e6, p[0]),
		block(order, 0x0bad, uint32(32473), uint32(1)), device(order, rawIP, 9, "tun0"),
		enhanced(order, 1, 1e9, packet{350_001, 1100, p[1].data[14:]}), enhanced(order, 0, 1e6, p[2]))
}

func TestPcap(t *testing.T) {
	for _, order := range []binary.ByteOrder{little, big} {
		expect(t, pcap(order, micro, ethernet, threePackets()), "", "gaps 250e-6 1e-3", "sizes 1514 1100 1200",
			"starts 2026-09-21T14:13:20.0001Z", "says pcap,")
		expect(t, pcap(order, nano, ethernet, threePackets()), "", "gaps 250e-9 1e-6")
	}
	content := pcap(little, micro, ethernet, threePackets())
	expect(t, content, "--column length", "values 1514 1100 1200")
	expect(t, content, "--unit ms", "refuses Options.Unit")
	expect(t, content[:24], "", "refuses no packets")
	expect(t, content[:10], "", "refuses header")
}

func TestPcapng(t *testing.T) {
	for _, order := range []binary.ByteOrder{little, big} {
		expect(t, pcapng(order), "", "gaps 250.001e-6 999.999e-6", "sizes 1514 1100 1200", "says pcapng")
		expect(t, pcapng(order), "--where interface=eth0", "sizes 1514 1200")
		expect(t, pcapng(order), "--where protocol=udp", "sizes 1100 1200")
	}
	p := threePackets()[0]
	start := slices.Concat(section(little), device(little, ethernet, 0x80|10, "eth0"), enhanced(little, 0, 1024, p))
	p.ticks += 256
	binaryClock := slices.Concat(start, enhanced(little, 0, 1024, p))
	expect(t, binaryClock, "", "gaps 0.25")

	p.ticks = 500_000
	expect(t, slices.Concat(binaryClock, section(big), device(big, ethernet, 6, "eth1"), enhanced(big, 0, 1e6, p)), "",
		"gaps 0.25 0.15234375")

	statistics := block(little, 5, uint32(0), uint64(0), uint16(5), uint16(8), uint64(17), uint32(0))
	expect(t, slices.Concat(binaryClock, statistics), "", "warns dropped-packets", "says 17")
	expect(t, slices.Concat(start, block(little, 3, uint32(4), uint32(0))), "", "refuses no timestamp")
}

func TestACaptureCutAnywhereKeepsItsWholePackets(t *testing.T) {
	last := threePackets()[2]
	for content, lastSize := range map[string]int{
		string(pcap(little, micro, ethernet, threePackets())): 16 + len(last.data),
		string(pcapng(little)):                                len(enhanced(little, 0, 1e6, last)),
	} {
		for cut := 1; cut < lastSize; cut++ {
			expect(t, []byte(content[:len(content)-cut]), "", "sizes 1514 1100", "warns cut-short")
		}
		expect(t, []byte(content[:len(content)-lastSize]), "", "sizes 1514 1100")
	}
}

func TestWhereOnACapture(t *testing.T) {
	content := pcap(little, micro, ethernet, threePackets())
	for where, lengths := range map[string]string{
		"protocol=UDP": "1100 1200", "protocol!=udp": "1514", "protocol=ipv6": "1100", "protocol=vlan": "1200",
		"protocol=ipv4 --where protocol=udp": "1200", "address=192.0.2.1 --where address=192.0.2.2": "1514",
		"address=192.0.2.2": "1514 1200", "src=192.0.2.2": "1200", "dst=2001:0DB8:0::2": "1100",
		"ip.addr=192.0.2.0/31": "1514",
		"port=443":             "1514 1200", "dst_port=443": "1514", "port=443 --where protocol=udp": "1200",
		"port!=443": "1100",
	} {
		expect(t, content, "--column length --where "+where, "values "+lengths)
	}
	expect(t, content, "--where protocol=quic", "refuses no packet matches", `refuses "udp"`)
	expect(t, content, "--where colour=red", "refuses dst_port")
}

func TestLinkTypes(t *testing.T) {
	ip := ipPacket(udp, "192.0.2.1:5000", "192.0.2.2:4000")
	for link, header := range map[uint32][]byte{
		rawIP: nil, 228: nil, loopback: {2, 0, 0, 0},
		linuxCooked:  pack(big, uint16(0), uint16(1), uint16(6), uint64(0), uint16(0x0800)),
		linuxCooked2: pack(big, uint16(0x0800), uint16(0), uint32(1), uint16(1), uint8(0), uint8(6), uint64(0)),
	} {
		p := packet{0, 1000, slices.Concat(header, ip)}
		expect(t, pcap(little, micro, link, []packet{p, p}), "--where dst_port=4000", "sizes 1000 1000")
	}
}

func TestADamagedCaptureIsRefused(t *testing.T) {
	content := pcap(little, micro, ethernet, threePackets())
	second := 24 + 16 + len(threePackets()[0].data)
	copy(content[second+8:], bytes.Repeat([]byte{0x7f}, 8))
	expect(t, content, "", "refuses packet 2")

	zeros := append(pcap(little, micro, ethernet, threePackets()), make([]byte, 64)...) // as a crash leaves a file
	expect(t, zeros, "", "sizes 1514 1100 1200", "warns cut-short")
}

func FuzzCapture(f *testing.F) {
	for _, content := range [][]byte{
		pcap(little, micro, ethernet, threePackets()),
		pcap(big, nano, linuxCooked, threePackets()), pcapng(little), pcapng(big),
	} {
		f.Add(content, "")
		f.Add(content, "--where port!=443 --split protocol")
	}
	f.Fuzz(survives)
}

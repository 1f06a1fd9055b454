package capture

import (
	"net/netip"
	"strings"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
)

// columns are those of a capture. address and port hold both ends, and protocol every layer.
var columns = []string{
	"time", "length", "protocol", "address", "src", "dst", "port", "src_port", "dst_port", "interface",
}

// aliases are what Wireshark and others call the columns.
var aliases = map[string]string{
	"time":     "timestamp frame.time frame.time_epoch",
	"length":   "size bytes len frame.len",
	"protocol": "proto",
	"address":  "addr host ip ip.addr",
	"src":      "source src_ip src_address ip.src",
	"dst":      "destination dst_ip dst_address ip.dst",
	"src_port": "sport srcport source_port",
	"dst_port": "dport dstport destination_port",
}

// canonical spells the IPv6 addresses in conditions as dissect does.
func canonical(conditions []string) []string {
	var out []string
	for _, condition := range conditions {
		name, value, _ := strings.Cut(condition, "=")
		if address, err := netip.ParseAddr(value); err == nil {
			condition = name + "=" + address.String()
		}
		out = append(out, condition)
	}
	return out
}

var protocolNames = map[gopacket.LayerType]string{
	layers.LayerTypeIPv4: "ip ipv4", layers.LayerTypeICMPv4: "icmp", layers.LayerTypeDot1Q: "vlan",
	gopacket.LayerTypePayload: "", gopacket.LayerTypeDecodeFailure: "",
}

// A dissector remembers the cells of plain TCP and UDP flows over Ethernet,
// since finding a packet's flow is many times quicker than dissecting it.
type dissector struct {
	ethernet layers.Ethernet
	ipv4     layers.IPv4
	ipv6     layers.IPv6
	tcp      layers.TCP
	udp      layers.UDP
	parser   *gopacket.DecodingLayerParser
	decoded  []gopacket.LayerType
	key      []byte
	flows    map[string][]string
}

func newDissector() *dissector {
	d := &dissector{flows: map[string][]string{}}
	d.parser = gopacket.NewDecodingLayerParser(layers.LayerTypeEthernet)
	d.parser.SetDecodingLayerContainer(gopacket.DecodingLayerArray(nil))
	for _, layer := range []gopacket.DecodingLayer{&d.ethernet, &d.ipv4, &d.tcp, &d.udp, &d.ipv6} {
		d.parser.AddDecodingLayer(layer)
	}
	d.parser.IgnoreUnsupported = true
	return d
}

// cells returns those from protocol to dst_port. They must not be changed.
func (d *dissector) cells(data []byte, link layers.LinkType) []string {
	const mostFlows = 1 << 16
	if link != layers.LinkTypeEthernet || !d.findFlow(data) {
		return dissect(data, link)
	}
	cells, known := d.flows[string(d.key)]
	if !known {
		if len(d.flows) == mostFlows {
			clear(d.flows)
		}
		cells = dissect(data, link)
		d.flows[string(d.key)] = cells
	}
	return cells
}

// findFlow sets key to the addresses, ports and protocol of a frame, if those settle all its cells.
func (d *dissector) findFlow(data []byte) bool {
	if d.parser.DecodeLayers(data, &d.decoded) != nil || len(d.decoded) != 3 {
		return false
	}
	switch {
	case d.decoded[1] == layers.LayerTypeIPv4:
		d.key = append(append(d.key[:0], d.ipv4.SrcIP...), d.ipv4.DstIP...)
	case d.decoded[1] == layers.LayerTypeIPv6 && d.ipv6.HopByHop == nil:
		d.key = append(append(d.key[:0], d.ipv6.SrcIP...), d.ipv6.DstIP...)
	default:
		return false
	}
	const ports = 4
	switch {
	case d.decoded[2] == layers.LayerTypeTCP:
		d.key = append(append(d.key, d.tcp.Contents[:ports]...), 't')
	case d.decoded[2] == layers.LayerTypeUDP && d.udp.NextLayerType() == gopacket.LayerTypePayload:
		d.key = append(append(d.key, d.udp.Contents[:ports]...), 'u')
	default:
		return false
	}
	return true
}

func decode(data []byte, link layers.LinkType) gopacket.Packet {
	var first gopacket.Decoder = link
	if link == layers.LinkTypeIPv4 || link == layers.LinkTypeIPv6 {
		first = layers.LinkTypeRaw
	}
	return gopacket.NewPacket(data, first, gopacket.NoCopy)
}

// dissect returns the cells from protocol to dst_port, as far as the captured bytes show them.
func dissect(data []byte, link layers.LinkType) []string {
	decoded := decode(data, link)
	var protocols []string
	for _, layer := range decoded.Layers() {
		name, renamed := protocolNames[layer.LayerType()]
		if !renamed {
			name = strings.ToLower(strings.ReplaceAll(layer.LayerType().String(), " ", "_"))
		}
		protocols = append(protocols, name)
		if ip, ok := layer.(*layers.IPv4); ok && (ip.FragOffset > 0 || ip.Flags&layers.IPv4MoreFragments != 0) {
			protocols = append(protocols, strings.ToLower(ip.Protocol.String()))
		}
	}
	var addresses, ports gopacket.Flow
	if network := decoded.NetworkLayer(); network != nil {
		addresses = network.NetworkFlow()
	}
	if transport := decoded.TransportLayer(); transport != nil {
		ports = transport.TransportFlow()
	}
	return appendEnds(appendEnds([]string{strings.TrimSpace(strings.Join(protocols, " "))}, addresses), ports)
}

func appendEnds(cells []string, flow gopacket.Flow) []string {
	from, to := flow.Endpoints()
	if len(from.Raw()) == 0 || len(to.Raw()) == 0 {
		return append(cells, "", "", "")
	}
	src, dst := from.String(), to.String()
	return append(cells, src+" "+dst, src, dst)
}

package capture

import (
	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"

	"github.com/fitq/fitq/datasets/internal/reading"
)

// framings counts the frames that are too large for the wire, by their headers.
type framings struct {
	largest int // that the wire carries
	counts  map[reading.Framing]int
	seen    int
	usual   *reading.Framing // the commonest; nil if there were none
}

// note looks at the first thousand large frames. Those of a radio or a USB bus have no such limit.
func (f *framings) note(p *packet) {
	const enough = 1000
	if p.Length <= f.largest || f.seen == enough {
		return
	}
	f.seen++
	switch p.link {
	case layers.LinkTypeEthernet, layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6,
		layers.LinkTypeNull, layers.LinkTypeLoop, layers.LinkTypeLinuxSLL, layers.LinkTypeLinuxSLL2:
		framing := framingOf(decode(p.data, p.link))
		if f.counts[framing]++; f.usual == nil || f.counts[framing] > f.counts[*f.usual] {
			f.usual = &framing
		}
	default:
	}
}

// framingOf measures a frame's headers, or gives the usual ones if they were not captured.
func framingOf(frame gopacket.Packet) (framing reading.Framing) {
	const mostInner = 256 // which leaves room in any MTU that may be given
	headers := &framing.Link
	for _, layer := range frame.Layers() {
		if layer == gopacket.Layer(frame.NetworkLayer()) {
			headers = &framing.Inner
		}
		*headers += len(layer.LayerContents())
		if layer == gopacket.Layer(frame.TransportLayer()) && framing.Inner <= mostInner {
			return framing
		}
	}
	return reading.UsualFraming()
}

package datasets_test

import "testing"

// The frames have 14 + 20 + 20 bytes of headers, so a full one carries 1,460.
func TestOffloadedFramesAreCutWithTheirOwnHeaders(t *testing.T) {
	segment := frame(0x0800, ipPacket(tcp, "192.0.2.1:51000", "192.0.2.2:443"))
	capture := pcap(little, micro, ethernet, []packet{{0, 54 + 2*1460 + 80, segment}, {100, 1514, segment}})
	expect(t, capture, "", "warns offload", "sizes 3054 1514")
	expect(t, capture, "--where port=443", "warns offload")
	expect(t, capture, "--mtu 1500", "sizes 1514 1514 134 1514", "gaps 0 0 0.0001")
	expect(t, capture, "--bytes length", "refuses a capture holds packets")
}

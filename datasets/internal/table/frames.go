package table

import "github.com/fitq/fitq/datasets/internal/reading"

// The names that Wireshark and tshark give to the length of a frame, and to that of the IP packet in it.
const (
	frameNames vocabulary = "frame len|frame length|ws col length|ws col packet length"
	ipNames    vocabulary = "ip len"
)

// noteFraming records that the sizes in column c are those of captured frames, if the header shows it.
// Other sizes may be of requests or of frames of video, which no wire limits.
func (r *reader) noteFraming(c *column) {
	framing := reading.UsualFraming()
	wiresharkList := vocabulary("length").names(c) && r.where(vocabulary("protocol").names) != nil
	switch {
	case ipNames.names(c):
		framing.Link = 0
	case !frameNames.names(c) && !wiresharkList:
		return
	}
	r.result.Framing = &framing
}

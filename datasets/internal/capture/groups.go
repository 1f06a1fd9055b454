package capture

import (
	"slices"
	"strings"
)

// group names a packet's group for Options.By. A cell that lists several values must give one name,
// so that each packet counts once.
func group(column, text string) string {
	switch column {
	case "protocol": // the innermost layer
		text = strings.TrimSuffix(text, " fragment")
		return text[strings.LastIndexByte(text, ' ')+1:]
	case "address": // the conversation, whichever way the packet goes
		ends := strings.Fields(text)
		slices.Sort(ends)
		return strings.Join(ends, " and ")
	case "port": // the lower of the two, which is as a rule the server's
		from, to, _ := strings.Cut(text, " ")
		if len(to) < len(from) || (len(to) == len(from) && to < from) {
			return to
		}
		return from
	}
	return text
}

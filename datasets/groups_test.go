package datasets_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fitq/fitq/datasets"
)

// labels reads content, and gives the name of each row's group.
func labels(t *testing.T, content []byte, o datasets.Options) ([]string, error) {
	t.Helper()
	data, err := datasets.Read(t.Context(), bytes.NewReader(content), "file", o)
	if err != nil {
		return nil, err
	}
	var groups *datasets.Groups
	switch data := data.(type) {
	case *datasets.Sample:
		groups = data.Groups
	case *datasets.Trace:
		groups = data.Groups
	}
	var names []string
	for _, at := range groups.Of {
		names = append(names, groups.Names[at])
	}
	return names, nil
}

func TestEachRowKeepsItsGroup(t *testing.T) {
	capture := string(pcap(little, micro, ethernet, threePackets()))
	for _, c := range []struct {
		name, content string
		datasets.Options
		want string
	}{
		{"a sample", "wait,till\n3,2\n4,1\n5,\n6,2\n", datasets.Options{By: "till"}, "2|1|(none)|2"},
		{"skipped rows", "wait,till\n3,a\nsoon,b\n,c\n6,d\n7,a\n",
			datasets.Options{By: "till", SkipBad: true}, "a|d|a"},
		{"sorted arrivals", "time,size,who\n3,1,c\n1,1,a\n2,1,b\n", datasets.Options{By: "who"}, "a|b|c"},
		{"counted arrivals", "time,n,who\n1,2,a\n2,0,b\n3,1,c\n",
			datasets.Options{By: "who", Time: "time", Count: "n"}, "a|a|c"},
		{"protocols", capture, datasets.Options{By: "protocol"}, "tcp|udp|udp"},
		{"ports", capture, datasets.Options{By: "port"}, "443|4000|443"},
		{"senders", capture, datasets.Options{By: "src"}, "192.0.2.1|2001:db8::1|192.0.2.2"},
		{"conversations", capture, datasets.Options{By: "address", Where: []string{"protocol=ipv4"}},
			"192.0.2.1 and 192.0.2.2|192.0.2.2 and 192.0.2.3"},
	} {
		got, err := labels(t, []byte(c.content), c.Options)
		if err != nil || !slices.Equal(got, strings.Split(c.want, "|")) {
			t.Errorf("%s: got %q and %v, want %s", c.name, got, err, c.want)
		}
	}
}

func TestWhatCannotBeGrouped(t *testing.T) {
	many := []byte("x,id\n")
	for i := range 100_001 {
		many = fmt.Appendf(many, "1,u%d\n", i)
	}
	for want, content := range map[string]string{
		"at line 100002, column id has more than the limit of 100,000": string(many),
		"this is a histogram":     "lower,upper,count,id\n0,1,5,a\n1,2,3,a\n",
		`there is no column "id"`: "x,y\n1,a\n2,b\n",
	} {
		if _, err := labels(t, []byte(content), datasets.Options{By: "id"}); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

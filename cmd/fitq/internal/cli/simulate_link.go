package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fitq/fitq/cmd/fitq/internal/view"
	"github.com/fitq/fitq/internal/units"
	"github.com/fitq/fitq/simulate"
)

// mostLoad is where a --load is likelier to be a percentage that has lost its sign.
const mostLoad = 10

func newLinkCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "link (--traffic FILE | --arrivals MODEL | --rate PPS) (--capacity RATE | --load L)",
		Short: "Send packets over a link with a tail-drop buffer",
		Long: `Send packets over a first-come, first-served link, and measure their loss and delay.

A delay runs from a packet's arrival to the end of its transmission. The buffer counts the bytes
that wait, not the packet being sent, and a packet that does not fit whole is lost.`,
		Example: `  fitq simulate link --rate 1800 --capacity 10Mbps --buffer 10kB
  fitq simulate link --arrivals gaps.csv --sizes sizes.csv --load 0.8 --packets 1e6
  fitq simulate link --traffic capture.pcap --capacity 3Mbps`,
		Args: cobra.NoArgs,
	}
	run := addRunFlagsCounting(cmd, "packets", "stop when this `count` of packets has been sent")
	link := newLoneStation(a, cmd, run, "packets", "link")
	link.models.add(cmd, "sizes", link.sourceKey("sizes"),
		"the bytes in a packet, as a `MODEL` (default the traffic's own, or packet_mix())")
	run.add(cmd, "capacity", link.stationKey("capacity"), "the bit `rate` of the link, such as 10Mbps")
	run.add(cmd, "buffer", link.stationKey("buffer"), "the `size` of the buffer, such as 10kB (default unlimited)")
	var load float64
	cmd.Flags().Var(positive(&load, units.Share), "load",
		"set the capacity so that the traffic, before any --scale, takes this `share` of it")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		err := cmp.Or(
			exactlyOne(cmd, "when packets arrive", "traffic", "arrivals", "rate"),
			exactlyOne(cmd, "how fast the link is", "capacity", "load"),
		)
		if err != nil {
			return err
		}
		if load >= mostLoad {
			return usageError(fmt.Sprintf("--load %[1]g is %[1]g times what the link can carry; "+
				"for %[1]g%% write %[2]g or %[1]g%%", load, load/100))
		}
		// Any capacity makes the station a link, until --capacity or --load gives the true one.
		s, m, err := link.build(cmd.Context(), simulate.Station{Capacity: 8})
		if err != nil {
			return err
		}
		if load > 0 {
			if err := s.SetLoad(link.station, load); err != nil {
				return fmt.Errorf("--load: %w; give --capacity", err)
			}
		}
		return link.perform(cmd.Context(), s, m, view.SimulatedLink)
	}
	return cmd
}

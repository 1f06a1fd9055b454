package datasets_test

import (
	"testing"

	"github.com/fitq/fitq/datasets"
	"github.com/fitq/fitq/internal/testkit"
)

// The figures are those that capinfos and pandas give, or the files' own footers, to four digits.
func TestMeasuredFiles(t *testing.T) {
	const both = "--time 1 --size 2"
	for _, c := range []struct {
		name, flags string
		// n and mean are of the values; of a trace, its arrivals and mean gap;
		// of a histogram, its total and stated mean
		n, mean float64
	}{
		{"packets/bellcore-pAug89-first100k.TL.gz", both, 100001, 2.521e-3},
		{"packets/nokia-xr-480-offloading.txt.gz", both, 197419, 2.531e-3},
		{"packets/uci-ftp-download.csv.gz", both, 80232, 0.3988e-3},
		{"packets/uci-bittorrent.csv", both, 18116, 1.766e-3},
		{"packets/uci-skype-video.csv", both, 11498, 2.783e-3},
		{"packets/dec-pkt-1-udp-iat.csv.gz", "", 829757, 4.339e-3},
		{"packets/wifi-2020-03-28.csv", "", 34246, 11.29e-3},
		{"packets/wireshark-export-zoom-a.csv.gz", "", 44026, 5.766e-3},
		{"packets/vr-minecraft-30mbps-60fps.csv", "--gap 2 --size 1", 31234, 16.69e-3},
		{"packets/game-udp3074.csv", "", 1401, 6.629e-3},
		{"packets/tshark-aggregate-link.csv", "", 10000, 0.596133 / 9999},
		{"packets/tshark-youtube.csv.gz", "", 44439, 599.9508 / 44438},
		{"pcap/youtube-requet-A41.pcap.gz", "", 44439, 599.9508 / 44438},
		{"pcap/web-example.pcap.gz", "--column length", 4631, 807.3},
		{"pcap/game-windows.pcapng", "", 1270, 9.448505 / 1269},
		{"pcap/many-interfaces.pcapng", "", 64, 2.590777 / 63},
		{"pcap/libtrace-100.pcap", "", 100, 0.027767 / 99},
		{"pcap/libtrace-100.pcapng", "", 100, 0.027767 / 99},
		{"pcap/libtrace-100-nanosecond.pcap", "", 100, 0.027767 / 99},
		{"pcap/bigendian-nanosecond.pcap", "", 10, 0.000804603 / 9},
		{"arrivals/azure-llm-2023-code.csv", "--time timestamp", 8819, 0.3897},
		{"arrivals/mooncake-conversation.jsonl.gz", "--time timestamp --unit ms", 12031, 0.2940},
		{"arrivals/anonymous-bank-1999-02.tsv.gz", "--time date+vru_entry", 33344, 72.51},
		{"arrivals/anonymous-bank-1999-02.tsv.gz", "--column ser_time --where outcome=AGENT", 27162, 176.4},
		{"arrivals/nasa-http-1995-07-01.tsv", "", 9999, 1.319},
		{"arrivals/tylers-grill-arrivals.csv", "--time 1", 1434, 33.64},
		{"arrivals/tylers-grill-service.csv", "", 110, 59.71},
		{"arrivals/iowa-ed-hourly-counts.csv", "--column arrivals", 41640, 6.628},
		{"textbook/rossetti-pharmacy.txt", "", 100, 182.78},
		{"textbook/rossetti-task-times.txt", "", 100, 13.412},
		{"textbook/rossetti-poisson-counts.csv", "--column count", 160, 8.275},
		{"textbook/ball-bearings-leemis.csv", "", 23, 72.224},
		{"textbook/bartlett-traffic.csv", "", 128, 15.809},
		{"textbook/nerve-pulses.dat", "", 799, 0.21857},
		{"textbook/old-faithful.csv", "--column waiting", 272, 70.897},
		{"textbook/danish-fire.csv", "", 2167, 3.3851},
		{"textbook/toxocara.csv", "", 53, 8.679},
		{"spreadsheets/wellington-ticket-booths.csv", "--time arrive --split session", 403, 23.31},
		{"spreadsheets/canteen-bkl-bom-hhmmss.csv", "--column wsd-wmd", 81, 31.40},
		{"spreadsheets/queue-sessions-hhmm.csv", "--column waktu_pelayanan", 313, 1.345},
		{"spreadsheets/visitors-semicolon-bom.csv", "", 49, 64.55},
		{"spreadsheets/cashier-day-fractions.xlsx", "--sheet 1 --time datang", 349, 103.2},
		{"spreadsheets/stopwatch-spanish-headers.xlsx", "--column Tiempo de atención", 100, 27.57},
		{"histograms/prometheus-server-metrics.prom",
			"--series prometheus_http_request_duration_seconds{handler=/api/v1/query_range}", 118157, 832.124 / 118157},
		{"histograms/hdr-example1.hgrm", "", 475109, 25.048},
		{"histograms/wrk2-latency.txt", "", 39500, 6.602},
		{"histograms/bcc-biolatency.txt", "", 277, 0},
		{"histograms/bpftrace-runqlat.txt", "", 662, 0},
		{"histograms/wireshark-packet-lengths.txt", "", 4631, 0},
		{"histograms/gdental.csv", "", 378, 0},
		{"histograms/cdf-hpcc-websearch.txt", "", 1, 0},
		{"histograms/cdf-homa-dctcp.txt", "", 1, 0},
		{"histograms/horse-kicks.csv", "", 5, 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			data := testkit.Must(datasets.ReadFile(t.Context(), testkit.Measured(t, c.name), options(c.flags)))
			var n, mean float64
			switch d := data.(type) {
			case *datasets.Sample:
				n, mean = float64(len(d.Values)), total(d.Values)/float64(len(d.Values))
			case *datasets.Trace:
				n, mean = float64(len(d.Times)), total(d.Gaps)/float64(len(d.Gaps))
			case *datasets.Histogram:
				for _, b := range d.Bins {
					n += b.Count
				}
				if d.Mean != nil {
					mean = *d.Mean
				}
			}
			testkit.Near(t, "n", n, c.n, 1e-12)
			testkit.Near(t, "mean", mean, c.mean, 5e-4)
		})
	}
}

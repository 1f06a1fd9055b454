// Speed times fitq and the programs in benchmarks/peers on the same jobs, and
// prints the tables of docs/performance.md. From the top of the repository:
//
//	go run ./benchmarks/speed
//
// A peer that cannot be built or run is left out, with the reason.
package main

import (
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A job is a command line to time. In its words, $T is a folder for scratch files.
type job struct {
	name    string
	prepare string // a command that must run first
	command string
	items   float64 // the packets, customers or values that it handles
	runs    int     // of which the quickest counts
}

const (
	oneRun   = " --replications 1 --jobs 1"
	onLink   = " --capacity 10Mbps --buffer 10kB --packets 3e7" + oneRun
	peers    = " benchmarks/peers/"
	python   = "/usr/bin/python3" // Debian's, which has its packages
	families = " --family exponential,gamma,weibull,lognormal,normal,loglogistic"
)

// queueJobs start with the yardstick.
var queueJobs = []job{
	{"the C loop", "cc -O2 -march=native -o $T/link" + peers + "link.c -lm", "$T/link 30000000", 3e7, 3},
	{"fitq: the link", "", "$T/fitq simulate link --rate 1800" + onLink, 3e7, 3},
	{"ns-3: the link",
		"c++ -O2 -std=c++17 -o $T/ns3" + peers + "link_ns3.cc -lns3-core -lns3-network -lns3-point-to-point",
		"$T/ns3 1000000", 1e6, 2},
	{"SimPy: the link", "", python + peers + "link_simpy.py 200000", 2e5, 2},
	{"fitq: the link, with empirical gaps", "$T/fitq empirical $T/gaps.csv -o $T/gaps.json",
		"$T/fitq simulate link --arrivals $T/gaps.json" + onLink, 3e7, 3},
	{"fitq: the event engine", "", "$T/fitq simulate benchmarks/speed/priority.yaml --customers 5e6" + oneRun, 5e6, 3},
	{"fitq: writing a trace", "",
		"$T/fitq generate --arrivals exponential(rate=1800) --sizes packet_mix() -n 5e6", 5e6, 3},
}

var fittingJobs = []job{
	{"SciPy: six families", "", python + peers + "fit_scipy.py $T/values.csv", 1e6, 1},
	{"fitdistrplus: six families", "", "Rscript" + peers + "fit_fitdistrplus.R $T/values.csv", 1e6, 1},
	{"fitq: six families", "", "$T/fitq fit $T/values.csv --bootstrap 0" + families, 1e6, 3},
	{"fitq: the default fit", "", "$T/fitq fit $T/values.csv", 1e6, 3},
}

func main() {
	if err := compare(); err != nil {
		log.Fatal(err)
	}
}

func compare() error {
	folder, err := os.MkdirTemp("", "fitq-speed")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }() // it holds nothing of value
	b := bench{folder}
	for _, command := range []string{
		"go build -o $T/fitq ./cmd/fitq",
		"$T/fitq generate exponential(rate=1800) -n 20000 -o $T/gaps.csv",
		"$T/fitq generate gamma(shape=2,scale=1.5) -n 1e6 -o $T/values.csv",
	} {
		if _, err := b.run(command); err != nil {
			return err
		}
	}
	b.table(queueJobs)
	b.table(fittingJobs)
	return nil
}

type bench struct{ folder string }

// table prints each job's speed, alone and as a multiple of the first's.
func (b bench) table(jobs []job) {
	fmt.Printf("\n| program | million a second | processor time | against %s |\n|---|--:|--:|--:|\n", jobs[0].name)
	yardstick := math.NaN()
	for i, j := range jobs {
		seconds, err := b.quickest(j)
		if err != nil {
			log.Printf("left out %s: %v", j.name, err)
			continue
		}
		speed := j.items / seconds
		if i == 0 {
			yardstick = speed
		}
		fmt.Printf("| %s | %.3g | %.2f s | %.3g× |\n", j.name, speed/1e6, seconds, speed/yardstick)
	}
}

func (b bench) quickest(j job) (seconds float64, err error) {
	if j.prepare != "" {
		if _, err := b.run(j.prepare); err != nil {
			return 0, err
		}
	}
	seconds = math.Inf(1)
	for range j.runs {
		spent, err := b.run(j.command)
		if err != nil {
			return 0, err
		}
		seconds = min(seconds, spent.Seconds())
	}
	return seconds, nil
}

// run returns the processor time that a command takes, on all its threads. Its output is thrown away.
func (b bench) run(command string) (time.Duration, error) {
	words := strings.Fields(command)
	for i, word := range words {
		if name, scratch := strings.CutPrefix(word, "$T/"); scratch {
			words[i] = filepath.Join(b.folder, name)
		}
	}
	var complaints strings.Builder
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Stderr = &complaints
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%s: %w\n%s", command, err, &complaints)
	}
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), nil
}

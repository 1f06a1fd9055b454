// Command fitq fits models to measured arrivals, service times and packet
// sizes, generates traces from them and simulates queues and links.
package main

import (
	"os"

	"github.com/fitq/fitq/cmd/fitq/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}

# The entry points for working on fitq. CONTRIBUTING.md says what each needs.

BENCH ?= .
FUZZTIME ?= 20s
PACKAGES ?= ./...

.PHONY: test lint promises race bench speed fuzz ci

test:
	go test $(PACKAGES)

lint:
	.ci/lint

promises:
	.ci/promises

# The last line reaches every use of threads in two packages whose arithmetic the detector slows down tenfold.
race:
	go test -race -short ./simulate ./simulate/process ./simulate/study ./fit ./internal/parallel ./cmd/fitq/internal/dispatch/...
	go test -race -short -run 'Threads|SeedAlone|Holdout' ./fit/traffic ./generate/internal/cascade

bench:
	go test -run - -bench '$(BENCH)' -cpu 1 $(PACKAGES)

speed:
	go run ./benchmarks/speed

# Go fuzzes one target at a time.
fuzz:
	set -e; for package in $$(go list $(PACKAGES)); do \
	  for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
	    go test -run - -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package; \
	  done; \
	done

ci:
	.ci/run

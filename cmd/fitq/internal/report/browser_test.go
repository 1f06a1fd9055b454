package report_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/fitq/fitq/internal/testkit"
)

// markup stands for a user's name that a careless page would take for an element.
const markup = "<img src=x>"

const scenario = `
sources:
  - {name: "<img src=x>", arrivals: exponential(rate=1), to: desk}
  - {name: others, arrivals: exponential(rate=1), to: desk}
stations:
  - {name: desk, service: exponential(mean=0.3)}
run: {customers: 500, warmup: 10s, replications: 4}
`

// A browser is one tab of Chromium, with what its pages have logged and asked for.
type browser struct {
	context.Context
	mu             sync.Mutex
	faults, loaded []string
}

func newBrowser(t *testing.T) *browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testkit.Tool(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stop)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(quit)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	b := &browser{Context: ctx}
	if err := chromedp.Listen(ctx, b.note); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *browser) note(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch event := event.(type) {
	case *log.EventEntryAdded:
		b.faults = append(b.faults, event.Entry.Text)
	case *runtime.EventExceptionThrown:
		b.faults = append(b.faults, event.ExceptionDetails.Text)
	case *runtime.EventConsoleAPICalled:
		b.faults = append(b.faults, "console."+string(event.Type))
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(event.Request.URL, "data:") {
			b.loaded = append(b.loaded, event.Request.URL)
		}
	}
}

// take returns what has been noted since the last call.
func (b *browser) take() (faults, loaded []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	faults, loaded, b.faults, b.loaded = b.faults, b.loaded, nil, nil
	return faults, loaded
}

func (b *browser) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b, steps...); err != nil {
		t.Fatal(err)
	}
}

// open shows a page on a screen as narrow as a phone's.
func (b *browser) open(t *testing.T, page string) {
	t.Helper()
	address := url.URL{Scheme: "file", Path: file(t, "report.html", page)}
	b.do(t, chromedp.EmulateViewport(360, 700), chromedp.Navigate(address.String()))
}

func ask[T any](t *testing.T, b *browser, script string) T {
	t.Helper()
	answer, err := chromedp.Run(b, chromedp.Evaluate[T](script))
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
	return answer
}

func TestEveryReportWorksInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: starts a browser")
	}
	b, time := newBrowser(t), 0.0
	erlang := func(_ int, r *rand.Rand) string { return fmt.Sprint(r.ExpFloat64() + r.ExpFloat64()) }
	sample := file(t, "sample.csv", table(markup, 200, erlang))
	trace := file(t, "trace.csv", table("time,size", 600, func(i int, r *rand.Rand) string {
		time += r.ExpFloat64() / float64(1+9*(i/30%2))
		return fmt.Sprint(time, ",", 100+r.IntN(900))
	}))
	desk := file(t, "desk.yaml", scenario)
	for name, c := range map[string]struct {
		args           []string
		figures, views int // at least
		shows          string
	}{
		"describe":    {[]string{"describe", sample}, 6, 0, markup},
		"fit":         {[]string{"fit", sample, "--bootstrap", "0"}, 9, 6, markup},
		"fit a trace": {[]string{"fit", trace, "--bootstrap", "0", "--process", "mmpp"}, 18, 9, "halves of the trace"},
		"validate":    {[]string{"validate", trace, "--process", "blocks"}, 6, 0, "mean delay ("},
		"link": {[]string{"simulate", "link", "--rate", "1000", "--capacity", "10Mbps", "--packets", "1000"},
			5, 0, "theory"},
		"scenario": {[]string{"simulate", desk}, 6, 0, "warm-up"},
		"sweep": {[]string{"sweep", desk, "--vary", "stations.desk.servers=1..3", "--vary", "stations.desk.limit=4,8"},
			3, 0, "limit 8"},
		"compare":     {[]string{"sweep", desk, "--vary", "stations.desk.discipline=fcfs,lcfs"}, 4, 0, "lcfs"},
		"sensitivity": {[]string{"sensitivity", desk}, 1, 0, markup},
		"solve": {[]string{"solve", desk, "--vary", "stations.desk.servers=1..9", "--target", "wait_mean<10ms"},
			1, 0, "target"},
	} {
		t.Run(name, func(t *testing.T) {
			b.open(t, page(t, c.args...))
			shown := ask[[]string](t, b,
				`[...document.querySelectorAll("svg")].filter(e => e.checkVisibility()).map(e => e.textContent)`)
			if len(shown) < c.figures || !strings.Contains(strings.Join(shown, " "), c.shows) {
				t.Errorf("%d figures show; want %d, with %q on one", len(shown), c.figures, c.shows)
			}
			const overflows = `document.documentElement.scrollWidth > document.documentElement.clientWidth`
			if ask[bool](t, b, `document.images.length > 0 || `+overflows) {
				t.Error("a name became an element, or the page is wider than a phone")
			}
			if views := b.switchViews(t); views < c.views {
				t.Errorf("%d views to switch between, want %d", views, c.views)
			}
			b.do(t, chromedp.Click(`//footer//button`))
			if got := ask[string](t, b, `getSelection().toString()`); !strings.HasPrefix(got, "fitq "+c.args[0]) {
				t.Errorf("the last button copies %q", got)
			}
			if faults, loaded := b.take(); faults != nil || len(loaded) != 1 {
				t.Errorf("the console has %q, and the page loaded %q", faults, loaded)
			}
		})
	}

	t.Run("a fault would be seen", func(t *testing.T) {
		b.open(t, `<img src="absent.png"><script>absent()</script>`)
		if faults, loaded := b.take(); faults == nil || len(loaded) != 2 {
			t.Errorf("the console has %q, and the page loaded %q", faults, loaded)
		}
	})
}

// switchViews clicks each candidate's button,
// and checks that its figures and its code then show in place of its rivals'.
func (b *browser) switchViews(t *testing.T) int {
	t.Helper()
	ids := ask[[]string](t, b, `[...document.querySelectorAll("input")].map(e => e.id).reverse()`)
	for _, id := range ids {
		b.do(t, chromedp.Click(fmt.Sprintf(`(//label[@for=%q])[1]`, id)))
		rivals := id[:strings.LastIndexByte(id, '-')+1]
		sections := fmt.Sprintf(`[...document.querySelectorAll("section[class^=%s]")]`, rivals)
		shown := ask[[]string](t, b, sections+`.filter(e => e.checkVisibility()).map(e => e.className)`)
		if len(shown) != 2 || shown[0] != id || shown[1] != id {
			t.Errorf("after a click on %s, %v show", id, shown)
		}
	}
	return len(ids)
}

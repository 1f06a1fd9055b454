package term

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// patience is how long work may take before a bar appears.
const patience = 500 * time.Millisecond

// Progress is a bar with the time left. It shows only on a terminal, and only
// once the work has taken a noticeable time. It is safe for concurrent use.
type Progress struct {
	out     io.Writer
	label   string
	visible bool
	start   time.Time

	mu  sync.Mutex
	bar *progressbar.ProgressBar
}

// NewProgress prepares a bar on out.
func NewProgress(out io.Writer, label string) *Progress {
	return &Progress{out: out, label: Clean(label), visible: isTerminal(out), start: time.Now()}
}

// Update says that done of total steps are finished. total may change, and is -1 if unknown.
func (p *Progress) Update(done, total int64) {
	if !p.visible || time.Since(p.start) < patience {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total,
			progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(p.label),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	if total > 0 && total != p.bar.GetMax64() {
		p.bar.ChangeMax64(total)
	}
	_ = p.bar.Set64(done) // a bar that cannot be drawn is no reason to stop
}

// Close erases the bar.
func (p *Progress) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}

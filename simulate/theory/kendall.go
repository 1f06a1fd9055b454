package theory

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/internal/units"
)

// A Kendall is a kind of queue in Kendall's notation (1953), as [ParseKendall] reads it.
type Kendall struct {
	text           string
	gaps, service  string // the letters: M, D, G, or E with its number of phases
	servers, limit int
	shared         bool
	patience       float64
}

// ErrNotKendall is wrapped by the error for a text that does not have the form of Kendall's notation.
var ErrNotKendall = errors.New("not a queue")

const anyLetter = `(M|D|G|E[1-9]\d{0,5})`

var (
	otherSpellings = strings.NewReplacer(" ", "", "∞", "INF", "INFINITY", "INF", "GI", "G")
	withoutSlashes = regexp.MustCompile(`^([MDG])([MDG])(\d+|INF)$`) // as in MM1
	// notation matches the two letters, the servers, any limit and any discipline.
	notation = regexp.MustCompile(`^` + anyLetter + `/` + anyLetter + `/(\w+?)(?:/(\w+?))??(?:[-/](PS|FCFS|FIFO))?$`)
)

// ParseKendall reads ARRIVALS/SERVICE/SERVERS, which may be followed by /LIMIT, and by -PS for processor sharing.
// The letters are M (exponential), D (constant), Ek (Erlang, as in E3) and G (any model). A number may be inf.
func ParseKendall(text string) (Kendall, error) {
	written := withoutSlashes.ReplaceAllString(otherSpellings.Replace(strings.ToUpper(text)), "$1/$2/$3")
	parts := notation.FindStringSubmatch(written)
	if parts == nil {
		return Kendall{}, fmt.Errorf("%q is %w such as M/M/1, M/D/1/10, M/G/1 or M/M/inf", text, ErrNotKendall)
	}
	servers, serversOK := parseSize(parts[3], Unlimited)
	limit, limitOK := parseSize(parts[4], 0)
	if !serversOK || !limitOK {
		return Kendall{}, fmt.Errorf(
			"in %s, give the servers and any limit as numbers from 1 up, or inf, as in M/M/3 or M/M/3/10", text)
	}
	return Kendall{
		text: strings.ReplaceAll(written, "INF", "inf"), gaps: parts[1], service: parts[2],
		servers: servers, limit: limit, shared: parts[5] == "PS",
	}, nil
}

// parseSize reads a number of servers or places, and returns endless for one that is infinite or left out.
func parseSize(text string, endless int) (size int, ok bool) {
	if text == "" || text == "INF" {
		return endless, true
	}
	n, err := units.ParseCount(text)
	return int(n), err == nil && n > 0
}

// String is the notation in capitals, with its slashes.
func (k Kendall) String() string { return k.text }

// WithPatience returns the queue whose waiting customers give up after an exponential time of that mean, in seconds.
func (k Kendall) WithPatience(mean float64) Kendall {
	k.patience = mean
	return k
}

// AllowsClasses reports whether the queue is M/G/1, the only one that [Priority] solves.
func (k Kendall) AllowsClasses() bool {
	return k.gaps == "M" && k.service == "G" && k.servers == 1 && k.limit == 0 && !k.shared && k.patience == 0
}

// Times describe the gaps or the service times that a letter stands for, by either a Mean or a Model.
type Times struct {
	Mean float64 // in seconds
	// CV is the standard deviation over the mean. A G that has only a Mean needs it, unless the shape cannot matter.
	CV    *float64
	Model dist.Distribution
}

// A LetterError says that [Times] do not suit their letter.
type LetterError struct {
	Role   string // "gaps" or "service times"
	Letter string
	// Field is the one at fault: a "CV" or a "Model" that the letter does not take, or a "Mean" that is not enough.
	Field string
	// Found is the Model's own letter, if that is what is wrong with it.
	Found string
}

func (e *LetterError) Error() string {
	switch {
	case e.Found != "":
		return fmt.Sprintf("the model of the %s is not %s: write %s in its place", e.Role, e.Letter, e.Found)
	case e.Field == "Model":
		return fmt.Sprintf("%s takes the Times.Mean of the %s; write G for a model", e.Letter, e.Role)
	case e.Field == "CV":
		return fmt.Sprintf("the Times.CV of the %s goes with the letter G and Times.Mean", e.Role)
	}
	return fmt.Sprintf("G needs more than the mean of the %s: give Times.Model in its place, or add Times.CV", e.Role)
}

// Queue builds the queue. A gamma distribution of the same mean and CV stands in for a G that has no model.
func (k Kendall) Queue(gaps, service Times) (q Queue, err error) {
	if k.text == "" {
		return q, errors.New("the notation is empty: make it with ParseKendall")
	}
	q = Queue{Servers: k.servers, Limit: k.limit, Shared: k.shared, PatienceMean: k.patience}
	if q.Gaps, err = gaps.distribution(roleGaps, k.gaps, k.servers == Unlimited); err != nil {
		return Queue{}, err
	}
	if q.Service, err = service.distribution(roleService, k.service, k.insensitive()); err != nil {
		return Queue{}, err
	}
	q.standInGaps = k.gaps == "G" && gaps.Model == nil && Letter(q.Gaps) != "D"
	return q, nil
}

// Solve builds the queue and solves it. It leaves out the figures that would depend on the shape of a stand-in.
func (k Kendall) Solve(gaps, service Times) (Result, error) {
	q, err := k.Queue(gaps, service)
	if err != nil {
		return Result{}, err
	}
	r, err := q.Solve()
	if err = cmp.Or(err, gaps.agree(roleGaps, k.gaps), service.agree(roleService, k.service)); err != nil {
		return Result{}, err
	}
	r.Model = k.text + q.patienceMark()
	if standIn := k.service == "G" && service.Model == nil; standIn {
		r = r.withLaws(laws{waitsOver: r.laws.waitsOver})
		if !k.insensitive() {
			r.states = nil
		}
	}
	return r, nil
}

// insensitive reports whether the figures, but for the percentile, depend on the service time's mean alone.
func (k Kendall) insensitive() bool {
	return k.servers == Unlimited || k.gaps == "M" && (k.limit == k.servers || k.shared)
}

// distribution is what a letter and its times describe. With anyShape, a G needs no more than its mean.
func (t Times) distribution(role, written string, anyShape bool) (dist.Distribution, error) {
	phasesText, erlang := strings.CutPrefix(written, "E")
	switch {
	case t.Model != nil && t.Mean != 0:
		return nil, fmt.Errorf("give the %s either Times.Mean or Times.Model, not both", role)
	case t.CV != nil && (written != "G" || t.Model != nil):
		return nil, &LetterError{Role: role, Letter: written, Field: "CV"}
	case t.Model != nil && erlang:
		return nil, &LetterError{Role: role, Letter: written, Field: "Model"}
	case t.Model != nil:
		return t.Model, nil
	case !(t.Mean > 0):
		return nil, fmt.Errorf("the %s need a Times.Mean above 0, or a Times.Model", role)
	case written == "M":
		return dist.Exponential(t.Mean)
	case written == "D":
		return dist.Constant(t.Mean)
	case erlang:
		phases, _ := strconv.ParseFloat(phasesText, 64) // ParseKendall lets only digits through
		return dist.Gamma(phases, t.Mean/phases)
	case t.CV != nil:
		return standIn(t.Mean, *t.CV)
	case anyShape:
		return standIn(t.Mean, 1)
	}
	return nil, &LetterError{Role: role, Letter: written, Field: "Mean"}
}

// standIn is a distribution with that mean and coefficient of variation: a gamma of shape 1/cv², or a constant.
func standIn(mean, cv float64) (dist.Distribution, error) {
	switch {
	case cv < 0:
		return nil, fmt.Errorf("a Times.CV of %g cannot be: give 0 or more", cv)
	case cv == 0:
		return dist.Constant(mean)
	}
	// With a shape of exactly 1, it would be taken for the M that it was not said to be.
	shape := math.Nextafter(math.Pow(cv, -2), 0)
	return dist.Gamma(shape, mean/shape)
}

// agree refuses a model that is not what its letter says.
func (t Times) agree(role, written string) error {
	if t.Model == nil || written == "G" || written == Letter(t.Model) {
		return nil
	}
	return &LetterError{Role: role, Letter: written, Field: "Model", Found: Letter(t.Model)}
}

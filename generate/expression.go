package generate

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fitq/fitq/dist"
	"github.com/fitq/fitq/empirical"
	"github.com/fitq/fitq/internal/units"
)

// Families lists what an expression can name: the distributions, the empirical models and the arrival processes.
func Families() []dist.Family {
	return slices.Concat(dist.Families(), empirical.Families(), processFamilies())
}

// Parse reads an expression such as "36 + exponential(mean=147)" or
// "lognormal(mu=1, sigma=0.5) * 1ms". Quantities with units become seconds,
// bytes or bit/s, and a number alone is a constant. The grammar is
//
//	sum     = product { ("+" | "-") product }
//	product = signed { ("*" | "/") (signed | unit) }
//	signed  = { "+" | "-" } ( number [unit] | "inf" | "(" sum ")" | list | call | file )
//	list    = "[" [ sum { "," sum } ] "]"
//	call    = family "(" [ name "=" sum { "," name "=" sum } ] ")"
//
// Only a [Loader] reads files.
func Parse(expression string) (Model, error) { return parse(expression, nil) }

// An opener gives the model in a file that an expression names.
type opener func(path string) (Model, error)

type parser struct {
	scanner
	families     []dist.Family
	open         opener
	calls, lists int // how many of each are open; round brackets count as calls
}

func parse(expression string, open opener) (Model, error) {
	p := parser{scanner: scanner{text: expression}, families: Families(), open: open}
	result, err := p.sum()
	if err != nil {
		return Model{}, err
	}
	if p.position() < len(p.text) {
		return Model{}, p.expected("+, -, *, / or the end")
	}
	value, err := coerce(result.value, dist.KindPart)
	if err != nil {
		return Model{}, p.fail(0, "%w", err)
	}
	part, isModel := value.(dist.Part)
	switch {
	case !isModel:
		return Model{}, p.fail(0,
			"a list is not a model; use sequence(values=[…]) or discrete(values=[…], weights=[…])")
	case result.measure == aTime:
		return Model{Process: part.Process, Unit: "s"}, nil
	case result.measure == aSize:
		return Model{Process: part.Process, Unit: "B"}, nil
	case result.measure.time > 1 || result.measure.size > 1:
		return Model{}, p.fail(0, "the unit is applied twice; give it in the parameters or as a factor, not both")
	}
	return Model{Process: part.Process}, nil
}

func (p *parser) sum() (operand, error)     { return p.chain('+', '-', (*parser).product) }
func (p *parser) product() (operand, error) { return p.chain('*', '/', (*parser).signed) }

// chain reads operands joined by either sign, and works them out from the left.
func (p *parser) chain(one, other byte, next func(*parser) (operand, error)) (operand, error) {
	left, err := next(p)
	for err == nil && (p.peek() == one || p.peek() == other) {
		at := p.at
		p.at++
		var right operand
		if one == '*' {
			right = p.loneUnit()
		}
		if right.value == nil {
			if right, err = next(p); err != nil {
				break
			}
		}
		if left, err = apply(left, p.text[at], right); err != nil {
			err = p.fail(at, "%w", err)
		}
	}
	return left, err
}

// loneUnit reads a unit with no number, as in 30/min, if one comes next.
func (p *parser) loneUnit() operand {
	start := p.at
	if name := p.word(); name != "" && p.peek() != '(' {
		if unit, ok := units.Lookup(name); ok {
			return quantity(1, unit)
		}
	}
	p.at = start
	return operand{}
}

func quantity(x float64, unit units.Unit) operand {
	return operand{dist.Number(unit.ToBase(x)), measureOf[unit.Dimension]}
}

func (p *parser) signed() (operand, error) {
	at, negative := p.position(), false
	for p.peek() == '+' || p.peek() == '-' {
		negative = negative != (p.text[p.at] == '-')
		p.at++
	}
	result, err := p.primary()
	if err != nil || !negative {
		return result, err
	}
	if x, ok := result.value.(dist.Number); ok {
		return operand{-x, result.measure}, nil
	}
	if result.value, err = calculate(result.value, '*', dist.Number(-1)); err != nil {
		return result, p.fail(at, "%w", err)
	}
	return result, nil
}

func (p *parser) primary() (operand, error) {
	next, at := p.peek(), p.at
	switch {
	case inNumber(rune(next)):
		return p.number()
	case next == '[':
		return p.list()
	case next == '(':
		return p.nested(p.sum)
	case next == '"' || next == '\'':
		path, _, closed := strings.Cut(p.text[at+1:], string(next))
		if !closed {
			return operand{}, p.fail(at, "this quote is never closed")
		}
		p.at += len(path) + 2
		return p.file(at, path)
	}
	switch name := p.word(); {
	case name == "":
		return operand{}, p.expected("a number or a model")
	case strings.EqualFold(name, "inf"):
		return operand{value: dist.Number(math.Inf(1))}, nil
	case strings.Contains(name, ".") && p.peek() != '(':
		return p.file(at, name)
	default:
		return p.call(at, name)
	}
}

func (p *parser) number() (operand, error) {
	at, digits := p.position(), p.digits()
	x, err := strconv.ParseFloat(digits, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		return operand{}, p.fail(at, "%q is not a number", shorten(digits))
	}
	result := operand{value: dist.Number(x)}
	end, unitAt, symbol := p.at, p.position(), "%"
	if !p.take('%') {
		symbol = p.word()
	}
	switch {
	case symbol == "":
	case p.peek() == '(' || p.peek() == '=': // a sign or a comma is missing, which the caller will say
		p.at = end
	default:
		unit, known := units.Lookup(symbol)
		if !known {
			return operand{}, p.fail(unitAt, "%q is not a unit; give %s, or %s",
				shorten(symbol), units.Time.Example(), units.Size.Example())
		}
		x, result = unit.ToBase(x), quantity(x, unit)
	}
	if !finite(x) {
		return operand{}, p.fail(at, "%s is too large a number", shorten(strings.TrimSpace(p.text[at:p.at])))
	}
	return result, nil
}

// nested reads round brackets, and with inside what they hold.
func (p *parser) nested(inside func() (operand, error)) (operand, error) {
	if p.calls == maxNesting {
		return operand{}, p.tooDeep()
	}
	p.take('(')
	p.calls++
	result, err := inside()
	p.calls--
	if err == nil && !p.take(')') {
		err = p.expected(`")"`)
	}
	return result, err
}

func (p *parser) tooDeep() error {
	return p.fail(p.at, "the expression is nested more than %d deep, which is the limit", maxNesting)
}

// items reads what commas separate, up to the closing bracket. A last comma is allowed.
func (p *parser) items(closing byte, item func() error) error {
	for p.peek() != closing {
		if err := item(); err != nil {
			return err
		}
		if p.peek() != closing && !p.take(',') {
			return p.expected(fmt.Sprintf(`"," or "%c"`, closing))
		}
	}
	return nil
}

func (p *parser) list() (operand, error) {
	if p.lists > maxNesting {
		return operand{}, p.tooDeep()
	}
	start := p.at
	p.take('[')
	p.lists++
	var gathered collection
	err := p.items(']', func() error {
		at := p.position()
		item, err := p.sum()
		if err != nil {
			return err
		}
		if err := gathered.add(item); err != nil {
			return p.fail(at, "%w", err)
		}
		return nil
	})
	if err != nil {
		return operand{}, err
	}
	p.take(']')
	p.lists--
	result, err := gathered.operand()
	if err != nil {
		return result, p.fail(start, "%w", err)
	}
	return result, nil
}

func (p *parser) file(at int, path string) (operand, error) {
	if p.open == nil {
		return operand{}, p.fail(at, "the file %q cannot be used here; write its model out", shorten(path))
	}
	model, err := p.open(path)
	if err != nil {
		return operand{}, p.fail(at, "%w", err)
	}
	if gaps, sizes, ok := Parts(model.Traffic); ok && sizes == nil {
		model = Model{Process: gaps, Unit: "s"}
	}
	process, err := model.Seconds()
	if err != nil {
		return operand{}, p.fail(at, "%s: %w", path, err)
	}
	return operand{dist.Part{Process: process}, measureOf[model.dimension()]}, nil
}

package cell

import (
	"cmp"
	"strconv"
	"strings"
	"time"
)

const (
	fractionDigits = 18
	one            = 1_000_000_000_000_000_000
	billion        = 1_000_000_000
	secondsADay    = 86400
	// maxWhole is nanoseconds to the year 2115, and leaves room to subtract any two instants.
	maxWhole = 4.6e18
)

// An Instant is Whole + Fraction/10^18, with Fraction in [0, 10^18). A float64
// resolves only 238 ns at today's epoch, so times are subtracted in this form.
type Instant struct{ Whole, Fraction int64 }

// ParseInstant reads the Decimal of a Number, or any number in plain digits, to 18 decimals.
func ParseInstant(decimal string) (Instant, bool) {
	// One pass reads the usual form: digits, with at most one point.
	var t Instant
	i := 0
	for ; i < len(decimal) && isDigit(decimal[i]); i++ {
		t.Whole = 10*t.Whole + int64(decimal[i]-'0')
	}
	point := i
	if i < len(decimal) && decimal[i] == '.' {
		for i++; i < len(decimal) && isDigit(decimal[i]); i++ {
			t.Fraction = 10*t.Fraction + int64(decimal[i]-'0')
		}
	}
	decimals := max(i-point-1, 0)
	if i == len(decimal) && point > 0 && point <= fractionDigits && decimals <= fractionDigits {
		t.Fraction *= wholePowers[fractionDigits-decimals]
		return t, true
	}
	return parseAnyInstant(decimal)
}

var wholePowers = [...]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

func parseAnyInstant(decimal string) (Instant, bool) {
	body, negative := strings.CutPrefix(decimal, "-")
	n := digits(body)
	integer, fraction, rest := body[:n], "", body[n:]
	if rest != "" && rest[0] == '.' {
		n = 1 + digits(rest[1:])
		fraction, rest = rest[1:n], rest[n:]
	}
	switch {
	case len(decimal) > 1 && decimal[0] == '+' && decimal[1] != '+' && decimal[1] != '-':
		return ParseInstant(decimal[1:])
	case integer == "" && fraction == "":
		return Instant{}, false
	case rest != "":
		const farthest = 400
		exponent, err := strconv.Atoi(rest[1:])
		if rest[0]|0x20 != 'e' || err != nil || exponent > farthest || exponent < -farthest {
			return Instant{}, false
		}
		all := strings.Repeat("0", max(0, -exponent)) + integer + fraction + strings.Repeat("0", max(0, exponent))
		point := len(integer) + max(0, exponent)
		integer, fraction = all[:point], all[point:]
	}
	t := Instant{whole(integer), fractionOf(fraction)}
	if len(integer) > fractionDigits {
		var err error
		if t.Whole, err = strconv.ParseInt(integer, 10, 64); err != nil || t.Whole > maxWhole {
			return Instant{}, false
		}
	}
	if negative {
		t = Instant{}.Sub(t)
	}
	return t, true
}

// fractionOf reads the digits after a decimal mark.
func fractionOf(decimals string) int64 {
	decimals = decimals[:min(len(decimals), fractionDigits)]
	return whole(decimals) * wholePowers[fractionDigits-len(decimals)]
}

// Sub returns t − u.
func (t Instant) Sub(u Instant) Instant {
	d := Instant{t.Whole - u.Whole, t.Fraction - u.Fraction}
	if d.Fraction < 0 {
		d = Instant{d.Whole - 1, d.Fraction + one}
	}
	return d
}

// Add returns t + u.
func (t Instant) Add(u Instant) Instant { return t.Sub(Instant{}.Sub(u)) }

// Compare orders instants, as cmp.Compare does numbers.
func (t Instant) Compare(u Instant) int {
	if t.Whole != u.Whole {
		return cmp.Compare(t.Whole, u.Whole)
	}
	return cmp.Compare(t.Fraction, u.Fraction)
}

// Thousandfold returns 1000·t, for a t of three decimals.
func (t Instant) Thousandfold() Instant { return Instant{Whole: 1000*t.Whole + t.Fraction/(one/1000)} }

// InstantOf returns t in seconds since 1970.
func InstantOf(t time.Time) Instant { return Instant{t.Unix(), int64(t.Nanosecond()) * billion} }

// Billionths returns the fraction in units of 10^-9.
func (t Instant) Billionths() int64 { return t.Fraction / billion }

// Float returns the nearest float64 to a t of up to nine decimals, so that
// 0.3 − 0.1 is 0.2, and otherwise one within a rounding error.
func (t Instant) Float() float64 {
	switch {
	case t.Whole < 0:
		return -Instant{}.Sub(t).Float()
	case t.Fraction%billion == 0 && t.Whole < 1<<53/billion:
		return float64(t.Whole*billion+t.Billionths()) / billion
	}
	return float64(t.Whole) + float64(t.Fraction)/one
}

package pgtext

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

const (
	minuteMicros = 60_000_000
	hourMicros   = 60 * minuteMicros
	// DayMicros is the length of a day on which no clock changes.
	DayMicros = 24 * hourMicros
)

// Interval has the three parts that PostgreSQL keeps.
type Interval struct{ Months, Days, Micros int64 }

// ParseInterval reads an interval in any IntervalStyle. Infinity is not ok.
func ParseInterval(text string) (v Interval, ok bool) {
	if rest, iso := strings.CutPrefix(text, "P"); iso {
		return parseISOInterval(rest)
	}
	text, negative := strings.CutSuffix(strings.TrimPrefix(text, "@ "), " ago")
	words := strings.Fields(text)
	standard := !strings.ContainsFunc(text, func(r rune) bool { return r >= 'a' })
	if standard && len(words) == 2 { // as in -3 4:05:06, where one sign serves both
		words[0], negative = strings.CutPrefix(words[0], "-")
	}
	for i := 0; i < len(words); i++ {
		switch word := words[i]; {
		case strings.Contains(word, ":"):
			v.Micros, ok = Clock(word)
		case strings.LastIndexByte(word, '-') > 0:
			at := strings.LastIndexByte(word, '-')
			months := word[at+1:]
			if word[0] == '-' {
				months = "-" + months
			}
			ok = v.add(word[:at], "year") && v.add(months, "mon")
		case standard || i+1 == len(words):
			ok = v.add(word, "day")
		default:
			i++
			ok = v.add(word, strings.TrimSuffix(words[i], "s"))
		}
		if !ok {
			return v, false
		}
	}
	if negative {
		v = Interval{-v.Months, -v.Days, -v.Micros}
	}
	return v, ok
}

func parseISOInterval(text string) (v Interval, ok bool) {
	units := map[byte]string{'Y': "year", 'M': "mon", 'D': "day", 'H': "hour", 'S': "sec"}
	for text != "" {
		at := strings.IndexAny(text, "YMDTHS")
		if at < 0 || text[at] != 'T' && !v.add(text[:at], units[text[at]]) {
			return v, false
		}
		if text[at] == 'T' {
			units['M'] = "min"
		}
		text = text[at+1:]
	}
	return v, true
}

func (v *Interval) add(amount, unit string) bool {
	if unit == "sec" {
		micros, ok := seconds(amount)
		v.Micros += micros
		return ok
	}
	n, err := strconv.ParseInt(amount, 10, 32)
	switch unit {
	case "year":
		v.Months += 12 * n
	case "mon":
		v.Months += n
	case "day":
		v.Days += n
	case "hour":
		v.Micros += n * hourMicros
	case "min":
		v.Micros += n * minuteMicros
	default:
		return false
	}
	return err == nil
}

// Duration counts a day as 24 hours. It is not ok if there are months, or more days than it can count.
func (v Interval) Duration() (micros int64, ok bool) {
	const most = 1 << 62
	return v.Days*DayMicros + v.Micros, v.Months == 0 && max(v.Days, -v.Days) < most/DayMicros && max(v.Micros, -v.Micros) < most
}

// Append writes the default style, in which no IntervalStyle can misread a sign.
func (v Interval) Append(out []byte) []byte {
	start, negative := len(out), false
	lead := func(amount int64) {
		if len(out) > start {
			out = append(out, ' ')
		}
		if amount < 0 {
			out = append(out, '-')
		} else if negative {
			out = append(out, '+')
		}
		negative = amount < 0
	}
	for i, amount := range []int64{v.Months / 12, v.Months % 12, v.Days} {
		if amount != 0 {
			lead(amount)
			if out = fmt.Append(out, max(amount, -amount), []string{" year", " mon", " day"}[i]); amount != 1 {
				out = append(out, 's')
			}
		}
	}
	if v.Micros == 0 && len(out) > start {
		return out
	}
	lead(v.Micros)
	micros := max(v.Micros, -v.Micros)
	return time.UnixMicro(micros).UTC().AppendFormat(fmt.Appendf(out, "%02d", micros/hourMicros), ":04:05.999999")
}

// IsInterval takes a type as SQL spells it, such as interval(3).
func IsInterval(sqlType string) bool {
	return sqlType == "interval" || strings.HasPrefix(sqlType, "interval ") || strings.HasPrefix(sqlType, "interval(")
}

package records

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rowtrace/rowtrace/magics/internal/pgtext"
)

// numberFormat is what a cell's format says that its number means.
type numberFormat struct {
	meaning meaning
	pattern string // of a code, with \x00 for each digit
	zone    string // the offset that is shown after a time, as %export writes it
}

type meaning int

const (
	quantity meaning = iota
	percentage
	code     // such as 00000 for a postcode
	moment   // days since the workbook's epoch
	clock    // the same, shown without the date
	duration // days
)

// builtInFormat knows the formats that ECMA-376 numbers.
func builtInFormat(id int) numberFormat {
	switch {
	case id == 9 || id == 10:
		return numberFormat{meaning: percentage}
	case 45 <= id && id <= 47:
		return numberFormat{meaning: duration}
	case 18 <= id && id <= 21:
		return numberFormat{meaning: clock}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58:
		return numberFormat{meaning: moment}
	}
	return numberFormat{}
}

var (
	formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i)general`)
	elapsedFormat  = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	paddedFormat   = regexp.MustCompile(`^\(?00[-0 )]*0?$`)
	shownZone      = regexp.MustCompile(`"([-+]\d\d:\d\d(:\d\d)?)"$`)
)

func classifyCode(format string) (f numberFormat) {
	switch bare := strings.ToLower(formatLiterals.ReplaceAllString(format, "")); {
	case elapsedFormat.MatchString(format), strings.Contains(bare, "s") && !strings.ContainsAny(bare, "ydh"):
		f.meaning = duration
	case strings.Contains(bare, "h") && !strings.ContainsAny(bare, "yd"):
		f.meaning = clock
	case strings.ContainsAny(bare, "ymd"):
		if f.meaning = moment; shownZone.MatchString(format) {
			f.zone = shownZone.FindStringSubmatch(format)[1]
		}
	case strings.Contains(bare, "%"):
		f.meaning = percentage
	case paddedFormat.MatchString(bare) && strings.HasSuffix(format, "0"):
		f.meaning, f.pattern = code, codePattern(format)
	}
	return f
}

func codePattern(format string) (pattern string) {
	end := 0
	for _, at := range formatLiterals.FindAllStringIndex(format, -1) {
		pattern += strings.ReplaceAll(format[end:at[0]], "0", "\x00")
		if literal := format[at[0]:at[1]]; literal[0] == '"' || literal[0] == '\\' {
			pattern += strings.TrimSuffix(literal[1:], `"`)
		}
		end = at[1]
	}
	return pattern + strings.ReplaceAll(format[end:], "0", "\x00")
}

func appendCode(out []byte, pattern string, number float64) []byte {
	digits := strconv.FormatFloat(number, 'f', 0, 64)
	places := strings.Count(pattern, "\x00")
	digits = strings.Repeat("0", max(0, places-len(digits))) + digits
	for _, b := range []byte(pattern) {
		if b != 0 {
			out = append(out, b)
			continue
		}
		places--
		out, digits = append(out, digits[:len(digits)-places]...), digits[len(digits)-places:]
	}
	return out
}

const lastSheetDay = 2958465 // 9999-12-31

// number spells the number in s.text as its format means it, and never as that shows it, which may hide decimals.
func (s *sheet) number(format numberFormat, facts *columnFacts) (cell Cell, ok bool) {
	text, exact := bytes.TrimSpace(s.text), s.book.types != nil
	number, err := strconv.ParseFloat(string(text), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return cell, false
	}
	cell = Cell{s.spelt[:0], Number}
	switch inRange := math.Abs(number) <= lastSheetDay+1; {
	case format.meaning == code && number >= 0 && number == math.Trunc(number):
		cell = Cell{appendCode(cell.Text, format.pattern, number), paddedCode}
	case inRange && (format.meaning == duration || format.meaning == clock && (number < 0 || number >= 1 && number < 1000)):
		cell = Cell{pgtext.Interval{Micros: SheetMicros(number, exact)}.Append(cell.Text), Duration}
	case inRange && number >= 0 && (format.meaning == moment || format.meaning == clock):
		cell = Cell{s.appendMoment(cell.Text, SheetMicros(number, exact), format), Plain}
	case !slices.ContainsFunc(text, func(b byte) bool { return b == '.' || b > '9' }):
		cell.Text = append(cell.Text, text...)
	default:
		if len(text) > 15 && !exact { // a spreadsheet keeps 15 digits; what follows them is an artefact of binary storage
			number, _ = strconv.ParseFloat(string(strconv.AppendFloat(cell.Text, number, 'e', 14, 64)), 64)
		}
		cell.Text = strconv.AppendFloat(cell.Text, number, 'f', -1, 64)
	}
	if format.meaning == percentage {
		cell.Kind = Percent
	}
	facts.unpaddable = facts.unpaddable || format.meaning == code && cell.Kind != paddedCode
	s.spelt = cell.Text
	return cell, true
}

// SheetMicros turns days into microseconds. It rounds to the milliseconds that a spreadsheet keeps, unless the number is known to be exact.
func SheetMicros(days float64, exact bool) int64 {
	whole, fraction := math.Modf(days)
	step := int64(1000)
	if exact {
		step = 1
	}
	return int64(whole)*pgtext.DayMicros + int64(math.Round(fraction*float64(pgtext.DayMicros/step)))*step
}

func (s *sheet) appendMoment(out []byte, micros int64, format numberFormat) []byte {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if s.book.Properties.Date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	} else if micros < 60*pgtext.DayMicros { // Excel counts a 29 February 1900
		epoch = epoch.AddDate(0, 0, 1)
	}
	switch at := time.UnixMicro(epoch.UnixMicro() + micros).UTC(); {
	case micros < pgtext.DayMicros:
		return at.AppendFormat(out, "15:04:05.999999")
	case micros%pgtext.DayMicros == 0 && format.zone == "":
		return pgtext.AppendMoment(out, at, pgtext.DateLayout)
	default:
		return append(pgtext.AppendMoment(out, at, pgtext.TimestampLayout), format.zone...)
	}
}

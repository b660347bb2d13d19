// Package pgtext reads and writes values as PostgreSQL spells them, under any DateStyle, IntervalStyle and bytea_output.
package pgtext

import (
	"strconv"
	"strings"
	"time"
)

// Style holds the settings under which values were written. Its zero value is the default.
type Style struct {
	OtherDates, OtherIntervals, DayFirst bool
	// Zone is nil if the server's time zone is not known here.
	Zone *time.Location
}

// NewStyle takes the values of DateStyle, IntervalStyle and TimeZone.
func NewStyle(dateStyle, intervalStyle, timeZone string) Style {
	style := Style{
		OtherDates:     dateStyle != "" && !strings.HasPrefix(dateStyle, "ISO"),
		OtherIntervals: intervalStyle != "" && intervalStyle != "postgres",
		DayFirst:       strings.HasSuffix(dateStyle, "DMY"),
	}
	style.Zone, _ = time.LoadLocation(timeZone)
	return style
}

// Moment reads a date or a timestamp. One with no zone is given in UTC. Infinity is not ok.
func (s Style) Moment(text string) (at time.Time, ok bool) {
	text, bc := strings.CutSuffix(text, " BC")
	if text != "" && text[0] > '9' {
		text = s.numberMonth(text)
	}
	date, rest, _ := strings.Cut(text, " ")
	year, month, day, ok := s.date(date)
	if bc {
		year = 1 - year
	}
	end := strings.IndexAny(rest, "+- ")
	if end < 0 {
		end = len(rest)
	}
	var micros int64
	if ok && rest != "" {
		micros, ok = Clock(rest[:end])
	}
	at = time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Add(time.Duration(micros) * time.Microsecond)
	if zone := strings.TrimSpace(rest[end:]); ok && zone != "" {
		return s.inZone(at, zone)
	}
	return at, ok
}

// numberMonth turns "Sat Jan 31 10:00:00 2026 CET", as the style Postgres has it, into "2026-1-31 10:00:00 CET".
func (s Style) numberMonth(text string) string {
	parts := strings.Fields(text)
	if len(parts) < 5 {
		return ""
	}
	month, day := parts[1], parts[2]
	if month[0] <= '9' {
		month, day = day, month
	}
	number := strings.Index("   JanFebMarAprMayJunJulAugSepOctNovDec", month) / 3
	return strings.Join(append([]string{parts[4] + "-" + strconv.Itoa(number) + "-" + day, parts[3]}, parts[5:]...), " ")
}

func (s Style) date(text string) (year, month, day int, ok bool) {
	at := strings.IndexAny(text, "-./")
	if at < 0 {
		return 0, 0, 0, false
	}
	second, third, _ := strings.Cut(text[at+1:], text[at:at+1])
	a, errA := strconv.Atoi(text[:at])
	b, errB := strconv.Atoi(second)
	c, errC := strconv.Atoi(third)
	switch ok = errA == nil && errB == nil && errC == nil; {
	case at >= 4:
		return a, b, c, ok
	case !s.OtherDates:
		return 0, 0, 0, false
	case s.DayFirst || text[at] == '.':
		return c, b, a, ok
	}
	return c, a, b, ok
}

// inZone finds the instant at which a zone's clocks showed wall. The zone is an offset or, outside ISO, a name such as CET.
func (s Style) inZone(wall time.Time, zone string) (time.Time, bool) {
	if s.OtherDates && s.Zone != nil {
		for _, shift := range []time.Duration{-26 * time.Hour, 0, 26 * time.Hour} {
			name, offset := wall.Add(shift).In(s.Zone).Zone()
			at := wall.Add(-time.Duration(offset) * time.Second).In(s.Zone)
			if _, then := at.Zone(); name == zone && then == offset {
				return at, true
			}
		}
	}
	if zone == "UTC" {
		return wall, true
	}
	if zone[0] != '+' && zone[0] != '-' {
		return wall, false
	}
	micros, ok := int64(0), false
	if digits, err := strconv.ParseInt(zone, 10, 16); err != nil {
		micros, ok = Clock(zone)
	} else if ok = true; len(zone) <= len("+05") {
		micros = digits * hourMicros
	} else { // +0530
		micros = digits/100*hourMicros + digits%100*minuteMicros
	}
	offset := time.Duration(micros) * time.Microsecond
	return wall.Add(-offset).In(time.FixedZone("", int(offset/time.Second))), ok
}

// Clock reads [-]H:MM[:SS[.ffffff]] as microseconds.
func Clock(text string) (micros int64, ok bool) {
	text, negative := strings.CutPrefix(strings.TrimPrefix(text, "+"), "-")
	hourText, rest, _ := strings.Cut(text, ":")
	minuteText, secondText, hasSeconds := strings.Cut(rest, ":")
	hours, errHours := strconv.ParseUint(hourText, 10, 31)
	minutes, errMinutes := strconv.ParseUint(minuteText, 10, 8)
	if ok = true; hasSeconds {
		micros, ok = seconds(secondText)
	}
	if micros += int64(hours*60+minutes) * minuteMicros; negative {
		micros = -micros
	}
	return micros, ok && errHours == nil && errMinutes == nil
}

// seconds reads [-]S[.ffffff] as microseconds.
func seconds(text string) (micros int64, ok bool) {
	whole, fraction, _ := strings.Cut(text, ".")
	count, err := strconv.ParseInt(whole, 10, 32)
	ok = err == nil && len(fraction) <= 6
	for i := range 6 {
		if micros *= 10; i < len(fraction) {
			micros, ok = micros+int64(fraction[i]-'0'), ok && fraction[i]-'0' < 10
		}
	}
	if strings.HasPrefix(whole, "-") {
		micros = -micros
	}
	return count*1e6 + micros, ok
}

// The layouts for AppendMoment.
const (
	DateLayout      = "-01-02"
	TimestampLayout = "-01-02 15:04:05.999999"
	ZonedLayout     = "-01-02 15:04:05.999999-07:00"
)

// AppendMoment writes ISO 8601, which no DateStyle misreads.
func AppendMoment(out []byte, at time.Time, layout string) []byte {
	if _, offset := at.Zone(); offset%60 != 0 && layout == ZonedLayout { // local mean time, before there were zones
		layout += ":00"
	}
	year := at.Year()
	shown := max(year, 1-year)
	for limit := 1000; shown < limit; limit /= 10 {
		out = append(out, '0')
	}
	if out = at.AppendFormat(strconv.AppendInt(out, int64(shown), 10), layout); year < 1 {
		out = append(out, " BC"...)
	}
	return out
}

// Layout returns the layout for a SQL type, or "" if that is no date or timestamp.
func Layout(sqlType string) string {
	switch {
	case sqlType == "date":
		return DateLayout
	case !strings.HasPrefix(sqlType, "timestamp"):
		return ""
	case strings.HasSuffix(sqlType, " with time zone"):
		return ZonedLayout
	case strings.HasSuffix(sqlType, " without time zone"):
		return TimestampLayout
	}
	return ""
}

package display

import (
	"fmt"
	"regexp"
	"strconv"
	"time"
)

// Number writes an integer with commas, as 6,001,215.
func Number[T int | int64](n T) string {
	text := strconv.FormatInt(int64(n), 10)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Count writes a number of things, as "1 row" or "1,200 rows".
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Duration writes a time to a precision that a person cares about.
func Duration(elapsed time.Duration) string {
	switch {
	case elapsed >= time.Second:
		return fmt.Sprintf("%.1f s", elapsed.Seconds())
	case elapsed >= 10*time.Millisecond:
		return fmt.Sprintf("%d ms", elapsed.Milliseconds())
	}
	return fmt.Sprintf("%.1f ms", milliseconds(elapsed))
}

var shortTypes = []struct {
	long  *regexp.Regexp
	short string
}{
	{regexp.MustCompile(`^(time|timestamp)(\(\d\))? without time zone`), "$1$2"},
	{regexp.MustCompile(`^(time|timestamp)(\(\d\))? with time zone`), "${1}tz$2"},
	{regexp.MustCompile(`^character varying`), "varchar"},
	{regexp.MustCompile(`^character\(`), "char("},
	{regexp.MustCompile(`^bit varying`), "varbit"},
	{regexp.MustCompile(`^double precision`), "float8"},
}

// shortType writes a type as people do, in a form that the server takes too.
func shortType(name string) string {
	for _, form := range shortTypes {
		name = form.long.ReplaceAllString(name, form.short)
	}
	return name
}

func milliseconds(elapsed time.Duration) float64 { return float64(elapsed.Microseconds()) / 1000 }

package infer

import (
	"bytes"
	"strings"
	"time"
	"unicode"
)

// Order is how a date made of three numbers is read, where it does not start with a four-digit year.
type Order uint8

// The orders.
const (
	DayFirst Order = iota + 1
	MonthFirst
	YearFirst
)

// moment describes a value that was read as a date, with or without a time of day.
type moment struct {
	ordered   bool // how it is read depends on the Order
	dotted    bool // as in 01.02.2026, which no country reads month first
	shortYear bool
	clock     bool
	zone      bool
}

// months maps names and their abbreviations, in English, German, French and Spanish, to 1 to 12.
var months = func() map[string]int {
	byName := map[string]int{}
	for i, names := range []string{
		"january jan januar janvier janv enero ene", "february feb februar février févr febrero",
		"march mar märz mär mrz mars marzo", "april apr avril avr abril abr", "may mai mayo", "june jun juni juin junio",
		"july jul juli juillet juil julio", "august aug août agosto ago", "september sep sept septembre septiembre",
		"october oct oktober okt octobre octubre", "november nov novembre noviembre",
		"december dec dezember dez décembre déc diciembre dic",
	} {
		for name := range strings.FieldsSeq(names) {
			byName[name] = i + 1
		}
	}
	return byName
}()

// datePart is a number, or with no digits the name of a month.
type datePart struct{ value, digits int }

func cutDatePart(text []byte) (part datePart, rest []byte, ok bool) {
	if run := digitRun(text); run > 0 {
		part, rest = datePart{atoi(text[:min(run, 5)]), run}, text[run:]
		if len(rest) > 1 && rest[0] > '9' {
			switch string(rest[:2]) {
			case "st", "nd", "rd", "th":
				rest = rest[2:]
			}
		}
		return part, rest, run <= 2 || run == 4
	}
	rest = bytes.TrimLeftFunc(text, unicode.IsLetter)
	month, ok := months[strings.ToLower(string(text[:len(text)-len(rest)]))]
	return datePart{value: month}, rest, ok
}

func atoi(digits []byte) (value int) {
	for _, digit := range digits {
		value = value*10 + int(digit-'0')
	}
	return value
}

// cutDate splits off three parts, and returns the first character of each of the two gaps between them.
func cutDate(text []byte) (parts [3]datePart, gaps [2]byte, rest []byte, ok bool) {
	for i := range parts {
		if parts[i], text, ok = cutDatePart(text); !ok || i == len(gaps) {
			break
		}
		gap := 0
		for gap < min(len(text), 2) && (text[gap]-',' <= '/'-',' || text[gap] == ' ') { // one of ,-./
			gap++
		}
		if gap == 0 {
			return parts, gaps, nil, false
		}
		gaps[i], text = text[0], text[gap:]
	}
	return parts, gaps, text, ok
}

// appendMoment reads a date and perhaps a time, and appends them in ISO 8601, which no DateStyle misreads.
func appendMoment(out, text []byte, order Order) (_ []byte, m moment, ok bool) {
	parts, gaps, rest, ok := cutDate(text)
	if !ok {
		return out, m, false
	}
	named := parts[0].digits == 0 || parts[1].digits == 0
	switch {
	case !named && (gaps[0] != gaps[1] || gaps[0] == ' ' || gaps[0] == ','):
		return out, m, false
	case parts[0].digits == 4:
		order = YearFirst
	case parts[0].digits == 0:
		order = MonthFirst
	case named && (order != YearFirst || parts[2].digits == 4):
		order = DayFirst
	default:
		m.ordered, m.dotted = true, gaps[0] == '.'
	}
	year, month, day := parts[2], parts[1], parts[0]
	switch order {
	case MonthFirst:
		month, day = day, month
	case YearFirst:
		year, day = day, year
	}
	if m.shortYear = year.digits == 2; m.shortYear {
		if m.dotted && (day.digits < 2 || month.digits < 2) { // a version such as 1.2.10
			return out, m, false
		}
		year.value = 1969 + (year.value+31)%100 // POSIX's rule
	}
	if year.digits < 2 || day.digits == 0 || !isDate(year.value, month.value, day.value) {
		return out, m, false
	}
	out = append(appendPair(appendPair(out, year.value/100), year.value%100), '-')
	out = appendPair(append(appendPair(out, month.value), '-'), day.value)
	if len(rest) == 0 {
		return out, m, true
	}
	m.clock = true
	out, m.zone, ok = appendClock(append(out, ' '), bytes.TrimLeft(rest, "T, "))
	return out, m, ok
}

func isDate(year, month, day int) bool {
	return year > 0 && 1 <= month && month <= 12 && day >= 1 &&
		(day <= 28 || time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() == day)
}

func appendPair(out []byte, value int) []byte {
	return append(out, byte('0'+value/10), byte('0'+value%10))
}

// cutSixty takes ":NN" off the start of text, for minutes or seconds.
func cutSixty(text []byte) (value int, rest []byte, ok bool) {
	if len(text) < 3 || text[0] != ':' || digitRun(text[1:]) != 2 || text[1] > '5' {
		return 0, text, false
	}
	return atoi(text[1:3]), text[3:], true
}

// appendClock reads a time of day such as 9:05, 9:05:30.25 PM or 21:05:30+01:00.
func appendClock(out, text []byte) (_ []byte, zone, ok bool) {
	run := digitRun(text)
	minute, rest, ok := cutSixty(text[run:])
	if !ok || run == 0 || run > 2 {
		return out, false, false
	}
	hour := atoi(text[:run])
	second, rest, hasSeconds := cutSixty(rest)
	var fraction []byte
	if hasSeconds && len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') {
		end := 1 + digitRun(rest[1:])
		fraction, rest = bytes.TrimRight(rest[1:end], "0"), rest[end:]
	}
	rest = bytes.TrimSpace(rest)
	if len(rest) >= 2 && (rest[0]|0x20 == 'a' || rest[0]|0x20 == 'p') && rest[1]|0x20 == 'm' && hour <= 12 {
		if hour %= 12; rest[0]|0x20 == 'p' {
			hour += 12
		}
		rest = bytes.TrimSpace(rest[2:])
	}
	// The server keeps microseconds, and would round away anything finer.
	if hour > 23 || len(fraction) > 6 || len(rest) > 0 && !isZone(rest) {
		return out, false, false
	}
	out = append(appendPair(append(appendPair(out, hour), ':'), minute), ':')
	if out = appendPair(out, second); len(fraction) > 0 {
		out = append(append(out, '.'), fraction...)
	}
	return append(out, rest...), len(rest) > 0, true
}

func isZone(text []byte) bool {
	if text[0] != '+' && text[0] != '-' {
		return string(text) == "Z" || string(text) == "UTC" || string(text) == "GMT"
	}
	run := digitRun(text[1:])
	_, rest, _ := cutSixty(text[1+run:])
	return (run == 2 || run == 4) && len(rest) == 0 && atoi(text[1:3]) < 16
}

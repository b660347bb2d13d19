package pgtext

import "strings"

// Respeller returns a function that spells values of a type as the default settings would, or nil if they already are.
func (s Style) Respeller(sqlType string) func(string) string {
	element, isArray := strings.CutSuffix(sqlType, "[]")
	switch layout := Layout(sqlType); {
	case isArray:
		if respell := s.Respeller(element); respell != nil {
			return func(text string) string { return respellArray(text, respell) }
		}
	case layout != "" && s.OtherDates:
		return func(text string) string {
			if at, ok := s.Moment(text); ok {
				return string(AppendMoment(nil, at, layout))
			}
			return text
		}
	case IsInterval(sqlType) && s.OtherIntervals:
		return func(text string) string {
			if value, ok := ParseInterval(text); ok {
				return string(value.Append(nil))
			}
			return text
		}
	}
	return nil
}

func respellArray(text string, respell func(string) string) string {
	bounds := text[:max(0, strings.IndexByte(text, '{'))]
	elements, nested, ok := Elements(text[len(bounds):])
	if !ok {
		return text
	}
	parts := make([]string, len(elements))
	for i, element := range elements {
		switch {
		case element == nil:
			parts[i] = "NULL"
		case nested:
			parts[i] = respellArray(*element, respell)
		default:
			if parts[i] = respell(*element); strings.Contains(parts[i], " ") {
				parts[i] = `"` + parts[i] + `"`
			}
		}
	}
	return bounds + "{" + strings.Join(parts, ",") + "}"
}

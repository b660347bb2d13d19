// Package usage makes the errors for wrong input and for limits.
package usage

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/rowtrace/rowtrace/provenance"
)

// Errorf formats a UsageError.
func Errorf(format string, args ...any) error {
	return &provenance.Error{Kind: provenance.UsageError, Message: fmt.Sprintf(format, args...)}
}

// Limitf formats a LimitExceeded error, which should name the setting that raises the limit.
func Limitf(format string, args ...any) error {
	return &provenance.Error{Kind: provenance.LimitExceeded, Message: fmt.Sprintf(format, args...)}
}

// Unknown is the UsageError for a name that is not among the known ones. What is a noun, such as "frame".
func Unknown(what, name string, known []string) error {
	const maxListed = 20
	message := fmt.Sprintf("There is no %s %s.", what, Shorten(name))
	if nearest := nearest(name, known); nearest != "" {
		message += fmt.Sprintf(" Did you mean %s?", nearest)
	}
	if len(known) > maxListed {
		known = append([]string{"…"}, known[len(known)-maxListed:]...)
	}
	if len(known) > 0 {
		message += "\nChoose from: " + strings.Join(known, ", ")
	}
	return Errorf("%s", message)
}

// Shorten cuts a user's text to a length that a message can quote.
func Shorten(text string) string {
	const longest = 100
	if short := fmt.Sprintf("%.*s", longest, text); len(short) < len(text) {
		return short + "…"
	}
	return text
}

// nearest returns "" if nothing is near.
func nearest(name string, known []string) string {
	typed := strings.ToLower(Shorten(name))
	best, least := "", max(2, len(typed)/2)+1
	for _, candidate := range known {
		edits := levenshtein.ComputeDistance(typed, strings.ToLower(candidate))
		if len(typed) >= 3 && strings.HasPrefix(candidate, typed) {
			edits = 1
		}
		if edits < least {
			best, least = candidate, edits
		}
	}
	return best
}

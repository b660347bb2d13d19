package session

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Setting returns what DateStyle, IntervalStyle or TimeZone was when the frame's query ran, which says how to read
// its values. It returns "" if that is not known.
func (f *Frame) Setting(name string) string { return OriginOf(f).State.Settings[name] }

// customSetting finds names such as app.tenant where a statement sets or reads one. No catalog lists them.
var customSetting = regexp.MustCompile(`(?:(?:set_config|current_setting)\s*\(\s*'+|\b(?:re)?set\s+(?:local\s+|session\s+)?)"?(\w+"?(?:\."?\w+)+)`)

// followCustomSettings has every later frame note the settings that a statement names. Earlier frames ran under
// the values that they have just before it.
func (s *Session) followCustomSettings(ctx context.Context, sql string) {
	const longest, most = 64 << 10, 500
	if len(sql) > longest || s.Conn.TxStatus() == 'E' {
		return
	}
	lower := strings.ToLower(sql)
	if !strings.Contains(lower, "set") {
		return
	}
	for _, match := range customSetting.FindAllStringSubmatch(lower, -1) {
		name := strings.ReplaceAll(match[1], `"`, "")
		if _, known := s.followed[name]; known || len(s.followed) >= most {
			continue
		}
		// SHOW takes no snapshot, so the user's transaction may still choose its own.
		_ = s.Within(ctx, false, func(work *server.Work) {
			switch rows, err := work.Rows("SHOW " + sqltext.Name(name)); {
			case err == nil:
				s.followed[name] = rows[0][0]
			case server.Code(err) == "42704":
				s.followed[name] = new("")
			}
		})
	}
}

// followExtensionSetting follows a setting that no earlier frame can have read, since its extension was not loaded.
func (s *Session) followExtensionSetting(name string) {
	if _, known := s.followed[name]; !known {
		s.followed[name] = nil
	}
}

func (s *Session) followedNames() []string { return slices.Sorted(maps.Keys(s.followed)) }

// Restore returns the settings to change, so that names and values mean what they did for a frame.
func (s *Session) Restore(o *Origin, now *server.State) map[string]string {
	settings := o.State.Restore(now)
	for name, before := range s.followed {
		if _, noted := o.State.Settings[name]; !noted && before != nil && s.Made(o) && now.Settings[name] != *before {
			settings[name] = *before
		}
	}
	return settings
}

// settle finishes the origin of a statement that has run.
func (s *Session) settle(o *Origin) {
	switch settings := o.State.Settings; {
	case settings == nil: // it was no query, but its rows may still be read back
		o.State.Settings = map[string]string{}
		for _, name := range []string{"DateStyle", "IntervalStyle", "TimeZone"} {
			if value := s.Conn.ParameterStatus(name); value != "" {
				o.State.Settings[name] = value
			}
		}
		return
	case settings["array_nulls"] == "off":
		o.Refusal = fault.New(fault.Unsupported, "The query ran with array_nulls = off, under which a NULL in an array does not read back. RESET it and run the cell again.")
	case settings["gin_fuzzy_search_limit"] != "0":
		o.Refusal = fault.New(fault.Unsupported, "The query ran with gin_fuzzy_search_limit, which drops matching rows at random. RESET it and run the cell again.")
	}
	s.noteBackend(&o.State)
}

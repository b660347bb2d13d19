package session

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/server"
	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// Setting returns what DateStyle, IntervalStyle or TimeZone was when the frame's query ran, which says how to read
// its values. It returns "" if that is not known.
func (f *Frame) Setting(name string) string { return OriginOf(f).State.Settings[name] }

// customSetting finds names such as app.tenant where a text sets or reads one. No catalog lists them.
var customSetting = regexp.MustCompile(strings.ReplaceAll(
	`(?:(?:set_config|current_setting)\s*\(\s*(?:e?'+|\$\w*\$)|\b(?:re)?set\s+(?:local\s+|session\s+)?)"?(NAME"?(?:\."?NAME)+)`, "NAME", `[\pL\w]+`))

// followCustomSettings has every later frame note the settings that a statement may set or read. Earlier frames ran under
// the values that they have just before it.
func (s *Session) followCustomSettings(ctx context.Context, sql string) {
	const longest = 64 << 10
	if len(sql) > longest || s.Conn.TxStatus() == 'E' {
		return
	}
	lower := strings.ToLower(sql)
	s.followNamedIn(ctx, lower)
	if functions := s.firstCalls(lower); functions != nil {
		s.followNamedIn(ctx, s.storedUses(ctx, functions))
	}
}

var (
	mayCall  = regexp.MustCompile(`\b(select|values|call|do)\b`)
	callSite = regexp.MustCompile(`([\pL\w]+)"?\s*\(`)
)

// firstCalls returns the words that look like calls, and that the session has not met before.
func (s *Session) firstCalls(lower string) (names []string) {
	// Until there is a frame, no setting can change under one.
	if !s.queried || !mayCall.MatchString(lower) {
		return nil
	}
	for _, match := range callSite.FindAllStringSubmatch(lower, -1) {
		if name := match[1]; !s.called[name] && !rule.IsBuiltInAggregate(name) && !slices.Contains(beforeBrackets, name) {
			s.called[name], names = true, append(names, name)
		}
	}
	return names
}

var beforeBrackets = strings.Fields("select from join on using where and or not in exists any all as values by over filter coalesce")

// storedUses returns the text of the stored functions and policies that set or read a setting, if calling
// one of the functions may set one. It returns "" if the catalog cannot be read.
func (s *Session) storedUses(ctx context.Context, functions []string) string {
	const setters = `SELECT FROM pg_proc WHERE (oid >= 16384 AND lower(proname) = ANY (%s) OR proname = 'set_config' AND 'set_config' = ANY (%[1]s)) LIMIT 1`
	const uses = `SELECT lower(body) FROM (
			SELECT CASE WHEN prosrc = '' THEN pg_get_functiondef(oid) ELSE prosrc END FROM pg_proc WHERE oid >= 16384 AND prolang NOT IN (12, 13)
			UNION ALL SELECT pg_get_expr(polqual, polrelid) FROM pg_policy) AS stored (body)
		WHERE body ~* 'set_config|current_setting|set\s+(local\s+|session\s+)?"?\w+"?\.'`
	var text strings.Builder
	_ = s.Within(ctx, false, func(work *server.Work) {
		work.Queue("SELECT " + server.Setting(map[string]string{"search_path": "", "standard_conforming_strings": "on"}))
		rows, err := work.Rows(fmt.Sprintf(setters, sqltext.Array(functions)))
		if fault.Check(err); len(rows) > 0 {
			fault.Check(work.Finish(server.Step{SQL: uses, Visit: func(row server.Row) error { text.WriteString(*row[0] + "\n"); return nil }}))
		}
	})
	return text.String()
}

func (s *Session) followNamedIn(ctx context.Context, lower string) {
	const most = 500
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
	o.text.Wrote, s.queried = o.text.Wrote && !o.State.Writing, true
	s.noteBackend(&o.State)
}

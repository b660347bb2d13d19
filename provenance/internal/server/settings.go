package server

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// meaningful lists the server's own settings that change what a query or a value means.
var meaningful = []string{"DateStyle", "IntervalStyle", "TimeZone", "timezone_abbreviations", "extra_float_digits", "bytea_output",
	"default_text_search_config", "lc_monetary", "lc_numeric", "lc_time", "transform_null_equals", "array_nulls", "xmlbinary", "xmloption",
	"quote_all_identifiers", "row_security", "gin_fuzzy_search_limit", "application_name"}

// Neutral holds settings under which a value's text has all its digits, and reads the same under any others.
var Neutral = map[string]string{"DateStyle": "ISO", "IntervalStyle": "iso_8601", "extra_float_digits": "3"}

// ReadExtensionSettings is a step that adds to a state the settings of the extensions that are loaded.
// It follows a query, which may have loaded some.
func ReadExtensionSettings(state *State, found func(name string)) Step {
	const sql = `SELECT name, pg_catalog.current_setting(name) FROM pg_catalog.pg_show_all_settings()
		WHERE pg_catalog.strpos(name, '.') OPERATOR(pg_catalog.>) 0 AND context OPERATOR(pg_catalog.=) 'user'`
	return Step{SQL: sql, Visit: func(row Row) error {
		if state.Settings[*row[0]] == "" {
			state.Settings[*row[0]] = *row[1]
		}
		found(*row[0])
		return nil
	}}
}

// RoundsFloats reports whether floats were written with too few digits to read back.
func (s *State) RoundsFloats() bool {
	digits, err := strconv.Atoi(s.Settings["extra_float_digits"])
	return err == nil && digits <= 0
}

// NamesZones reports whether dates were written in a style of their own, with a zone's abbreviation for an offset.
func (s *State) NamesZones() bool {
	style := s.Settings["DateStyle"]
	return style != "" && !strings.HasPrefix(style, "ISO")
}

// Restore returns the settings that give names and values the meaning that they had in s.
func (s *State) Restore(now *State) map[string]string {
	settings := map[string]string{}
	for name, value := range s.Settings {
		if now.Settings[name] != value {
			settings[name] = value
		}
	}
	if s.Path != nil && !slices.Equal(s.Path, now.Path) {
		settings["search_path"] = sqltext.Names(s.Path, ", ")
	}
	return settings
}

// Setting is SQL for values that last until the work ends, or until a rollback to a savepoint.
func Setting(settings map[string]string) string {
	var calls []string
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		calls = append(calls, "pg_catalog.set_config("+sqltext.Literal(name)+", "+sqltext.Literal(settings[name])+", true)")
	}
	return strings.Join(calls, ", ")
}

// Set queues settings that last until the work ends.
func (w *Work) Set(settings map[string]string) {
	for name := range settings {
		if _, saved := w.before[name]; w.nested && w.write && !saved {
			w.before[name] = ""
			w.queued = append(w.queued, Step{SQL: "SELECT pg_catalog.current_setting(" + sqltext.Literal(name) + ", true)", Visit: func(row Row) error {
				w.before[name] = *cmp.Or(row[0], new(""))
				return nil
			}})
		}
	}
	if len(settings) > 0 {
		w.Queue("SELECT " + Setting(settings))
	}
}

// Neutrally runs a query under further settings, and writes its rows under the Neutral ones.
func (w *Work) Neutrally(settings map[string]string, sql string, visit func(Row) error) error {
	// The condition is computed first, and changes the settings only once it has counted, and so computed, every row.
	return w.Aside(Step{SQL: "SELECT " + Setting(settings)}, Step{Visit: visit, SQL: "WITH computed AS MATERIALIZED (" + sql + ")\n" +
		"SELECT * FROM computed WHERE (SELECT pg_catalog.num_nonnulls(pg_catalog.count(*), " + Setting(Neutral) + ") > 0 FROM computed)"})
}

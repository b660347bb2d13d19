package server

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance/internal/sqltext"
)

// State is what a session could see at one moment, and what names meant to it.
type State struct {
	// Xmin, Xmax and Running are the snapshot: transactions below Xmax had ended, but for those in Running.
	Xmin, Xmax uint64
	Running    []uint64
	// Writing is true inside a transaction that has written.
	Writing, Standby bool
	// OneSnapshot is true if all statements of the transaction see the same data.
	OneSnapshot       bool
	User, SessionUser string
	Now               string
	Path              []string
	// Schema is where a new table would go.
	Schema   string
	Settings map[string]string
	// Schemas holds the schema of each relation that was asked about, or "" if there is none of that name.
	Schemas []string
}

// The settings that change what text and values mean. The server reports the first ones unasked.
var (
	reportedSettings = []string{"DateStyle", "IntervalStyle", "TimeZone"}
	queriedSettings  = []string{"extra_float_digits", "bytea_output"}
)

// ReadState is a step that fills in state, with the schemas of relations named as in SQL.
func ReadState(state *State, reported func(string) string, relations ...string) Step {
	items := []string{"pg_catalog.pg_current_snapshot()", "pg_catalog.pg_current_xact_id_if_assigned()", "pg_catalog.pg_is_in_recovery()",
		"current_user", "session_user", "pg_catalog.to_json(pg_catalog.now())", "pg_catalog.to_json(pg_catalog.current_schemas(true))", "current_schema",
		"pg_catalog.current_setting('transaction_isolation')"}
	for _, name := range queriedSettings {
		items = append(items, "pg_catalog.current_setting('"+name+"')")
	}
	if len(relations) > 0 {
		items = append(items, "(SELECT pg_catalog.json_agg((pg_catalog.pg_identify_object(1259, pg_catalog.to_regclass(name), 0)).schema) "+
			"FROM pg_catalog.unnest("+sqltext.Array(relations)+"::text[]) AS name)")
	}
	state.Settings = map[string]string{}
	for _, name := range reportedSettings {
		state.Settings[name] = reported(name)
	}
	return Step{"SELECT " + strings.Join(items, ", "), state.read}
}

func (s *State) read(row Row) error {
	s.readSnapshot(*row[0])
	s.Writing, s.Standby, s.User, s.SessionUser, s.Now = row[1] != nil, *row[2] == "t", *row[3], *row[4], strings.Trim(*row[5], `"`)
	s.OneSnapshot = !strings.HasPrefix(*row[8], "read")
	if row[7] != nil {
		s.Schema = ownTemporary(*row[7])
	}
	for i, name := range queriedSettings {
		s.Settings[name] = *row[9+i]
	}
	if rest := row[9+len(queriedSettings):]; len(rest) > 0 {
		if err := json.Unmarshal([]byte(*rest[0]), &s.Schemas); err != nil {
			return err
		}
	}
	for i, quoted := range s.Schemas {
		for token := range sqltext.Scan(quoted, false) {
			s.Schemas[i] = ownTemporary(token.Name())
		}
	}
	err := json.Unmarshal([]byte(*row[6]), &s.Path)
	// Functions and types are never looked up in the temporary schema, and relations are qualified.
	s.Path = slices.DeleteFunc(s.Path, func(schema string) bool { return ownTemporary(schema) == "pg_temp" })
	return err
}

func ownTemporary(schema string) string {
	if strings.HasPrefix(schema, "pg_temp_") {
		return "pg_temp"
	}
	return schema
}

// ReadSnapshot is a step that fills in the snapshot alone, of a state that is otherwise as before.
func ReadSnapshot(state *State) Step {
	return Step{"SELECT pg_catalog.pg_current_snapshot()", func(row Row) error { state.readSnapshot(*row[0]); return nil }}
}

func (s *State) readSnapshot(text string) {
	var ids []uint64
	for _, field := range strings.FieldsFunc(text, func(r rune) bool { return r == ':' || r == ',' }) {
		id, _ := strconv.ParseUint(field, 10, 64)
		ids = append(ids, id)
	}
	s.Xmin, s.Xmax, s.Running = ids[0], ids[1], ids[2:]
}

// SameSnapshot reports whether the same transactions had ended in both states.
func (s *State) SameSnapshot(other *State) bool {
	return s.Xmin == other.Xmin && s.Xmax == other.Xmax && slices.Equal(s.Running, other.Running) && (!s.Standby || s.Xmin == s.Xmax)
}

// Same reports whether a later state sees the same data: no transaction has ended between them, other than the harmless.
func (s *State) Same(later *State, harmless map[uint64]bool) bool {
	// A standby's snapshot does not list the running transactions.
	hidesRunning := s.Standby && s.Xmin != s.Xmax
	if s.Writing || later.Writing || hidesRunning || s.User != later.User || later.Xmax < s.Xmax || later.Xmax-s.Xmax > uint64(len(harmless)+len(later.Running)) {
		return false
	}
	open := slices.Clone(s.Running)
	for id := s.Xmax; id < later.Xmax; id++ {
		open = append(open, id)
	}
	return !slices.ContainsFunc(open, func(id uint64) bool { return !harmless[id] && !slices.Contains(later.Running, id) })
}

// RoundsFloats reports whether floats were written with too few digits to read back.
func (s *State) RoundsFloats() bool {
	digits, _ := strconv.Atoi(s.Settings["extra_float_digits"])
	return digits <= 0
}

// Restore returns the settings that give names and values the meaning that they had in s.
func (s *State) Restore(now *State) map[string]string {
	settings := map[string]string{}
	for name, value := range s.Settings {
		if now.Settings[name] != value {
			settings[name] = value
		}
	}
	if !slices.Equal(s.Path, now.Path) {
		settings["search_path"] = sqltext.Names(s.Path, ", ")
	}
	return settings
}

// Set queues settings that last until the work ends.
func (w *Work) Set(settings map[string]string) {
	var calls []string
	for name, value := range settings {
		if _, saved := w.before[name]; w.nested && w.write && !saved {
			w.before[name] = ""
			w.queued = append(w.queued, Step{"SELECT pg_catalog.current_setting('" + name + "')", func(row Row) error { w.before[name] = *row[0]; return nil }})
		}
		calls = append(calls, "pg_catalog.set_config('"+name+"', "+sqltext.Literal(value)+", true)")
	}
	if len(calls) > 0 {
		w.Queue("SELECT " + strings.Join(calls, ", "))
	}
}

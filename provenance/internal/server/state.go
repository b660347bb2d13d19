package server

import (
	"cmp"
	"encoding/json"
	"errors"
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
	// Backend is the process that answered.
	Backend uint32
	// Relations describes each relation that was asked about.
	Relations []Relation
}

// Relation is what a name meant. It is the zero value if the name meant nothing.
type Relation struct {
	OID    uint32
	Schema string
}

// ReadState is a step that fills in state, with further settings than the usual ones, and relations named as in SQL.
func ReadState(state *State, further []string, relations ...string) Step {
	items := []string{"pg_catalog.pg_current_snapshot()", "pg_catalog.pg_current_xact_id_if_assigned()", "pg_catalog.pg_is_in_recovery()",
		"current_user", "session_user", "pg_catalog.to_json(pg_catalog.now())", "pg_catalog.to_json(pg_catalog.current_schemas(true))", "current_schema",
		"pg_catalog.current_setting('transaction_isolation')", "pg_catalog.pg_backend_pid()"}
	fixed, settings := len(items), slices.Concat(meaningful, further)
	for _, name := range settings {
		items = append(items, "pg_catalog.current_setting("+sqltext.Literal(name)+", true)")
	}
	if len(relations) > 0 {
		items = append(items, "(SELECT pg_catalog.json_agg(pg_catalog.json_build_object('oid', relation::pg_catalog.oid::int8, "+
			"'schema', (pg_catalog.pg_identify_object(1259, relation, 0)).schema)) "+
			"FROM pg_catalog.unnest("+sqltext.Array(relations)+"::text[]) AS name, pg_catalog.to_regclass(name) AS relation)")
	}
	return Step{SQL: "SELECT " + strings.Join(items, ", "), Visit: func(row Row) error {
		state.Settings = map[string]string{}
		for i, name := range settings {
			state.Settings[name] = *cmp.Or(row[fixed+i], new(""))
		}
		return errors.Join(state.read(row), state.readRelations(row[fixed+len(settings):]))
	}}
}

func (s *State) read(row Row) error {
	s.readSnapshot(*row[0])
	s.Writing, s.Standby, s.User, s.SessionUser, s.Now = row[1] != nil, *row[2] == "t", *row[3], *row[4], strings.Trim(*row[5], `"`)
	if row[7] != nil {
		s.Schema = ownTemporary(*row[7])
	}
	backend, _ := strconv.ParseUint(*row[9], 10, 32)
	s.OneSnapshot, s.Backend = !strings.HasPrefix(*row[8], "read"), uint32(backend)
	err := json.Unmarshal([]byte(*row[6]), &s.Path)
	// Functions and types are never looked up in the temporary schema, and relations are qualified.
	s.Path = slices.DeleteFunc(s.Path, func(schema string) bool { return ownTemporary(schema) == "pg_temp" })
	return err
}

func (s *State) readRelations(rest Row) error {
	if len(rest) == 0 {
		return nil
	}
	err := json.Unmarshal([]byte(*rest[0]), &s.Relations)
	for i, relation := range s.Relations {
		for token := range sqltext.Scan(relation.Schema, false) {
			s.Relations[i].Schema = ownTemporary(token.Name())
		}
	}
	return err
}

func ownTemporary(schema string) string {
	if strings.HasPrefix(schema, "pg_temp_") {
		return "pg_temp"
	}
	return schema
}

package kernel

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/sqlname"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

// dump runs what pg_dump wrote, on a server that may lack its roles, in a session that goes on afterwards.
type dump struct {
	*Cell
	before map[string]setting

	roles           map[string]bool // whether each exists, as far as asked
	missingRoles    []string
	skipped         int64
	unknownSettings []string
}

type setting struct {
	value string
	set   bool // in this session
}

func isDump(code string) bool {
	start := code[:min(len(code), 4096)]
	return strings.Contains(start, "\n-- PostgreSQL database dump") || strings.Contains(start, "pg_catalog.set_config('search_path', '', false)")
}

func (c *Cell) startDump(ctx context.Context) (_ *dump, err error) {
	d := &dump{Cell: c, roles: map[string]bool{}}
	d.before, err = d.readSettings(ctx)
	return d, err
}

func (d *dump) readSettings(ctx context.Context) (map[string]setting, error) {
	conn, err := d.Database.Conn(ctx)
	if err != nil {
		return nil, err
	}
	result := conn.ExecParams(ctx, `SELECT name, setting, source OPERATOR(pg_catalog.=) 'session' FROM pg_catalog.pg_settings`, nil, nil, nil, nil).Read()
	settings := map[string]setting{}
	for _, row := range result.Rows {
		settings[strings.ToLower(string(row[0]))] = setting{string(row[1]), string(row[2]) == "t"}
	}
	return settings, result.Err
}

func (d *dump) runStep(ctx context.Context, step cell.Step) error {
	if step.Kind != cell.SQL || !slices.Contains([]string{"set", "select", "alter", "grant", "revoke"}, step.Keyword) {
		if step.Keyword == "create" || step.Keyword == "drop" {
			clear(d.roles) // it may be a role
		}
		return d.Cell.runStep(ctx, step)
	}
	var words []cell.Token
	for token := range cell.Scan(step.Text, d.Database.BackslashEscapes()) {
		if !token.Blank() {
			words = append(words, token)
		}
	}
	if missing, err := d.lacksRole(ctx, words); missing || err != nil {
		return err
	}
	switch {
	case len(words) > 2 && words[0].Is("set") && words[2].Text == "=":
		name := cell.Fold(words[1].Text)
		if _, known := d.before[name]; !known && slices.Contains(dumpSettings, name) {
			d.unknownSettings = append(d.unknownSettings, name)
			return nil
		} else if name == "client_encoding" { // the file has been read as UTF-8
			return nil
		}
	case len(words) > 3 && words[0].Is("select") && words[1].Is("pg_catalog") && (words[3].Is("set_config") || words[3].Is("setval")):
	default:
		return d.Cell.runStep(ctx, step)
	}
	// These are the dump's housekeeping, whose results would only clutter the output and the frames.
	return d.Database.Open().ExecParams(ctx, step.Text, nil, nil, nil, nil).Read().Err
}

// lacksRole reports whether a statement only gives an object or a right to a role that is not there.
func (d *dump) lacksRole(ctx context.Context, words []cell.Token) (bool, error) {
	for _, role := range namedRoles(words) {
		if _, asked := d.roles[role]; !asked {
			result := d.Database.Open().ExecParams(ctx, "SELECT FROM pg_catalog.pg_roles WHERE rolname OPERATOR(pg_catalog.=) $1", [][]byte{[]byte(role)}, nil, nil, nil).Read()
			if result.Err != nil {
				return false, result.Err
			}
			d.roles[role] = result.CommandTag.RowsAffected() > 0
		}
		if !d.roles[role] {
			if d.skipped++; !slices.Contains(d.missingRoles, role) {
				d.missingRoles = append(d.missingRoles, role)
			}
			return true, nil
		}
	}
	return false, nil
}

// namedRoles knows the forms that pg_dump writes, each of which is about one grantee.
func namedRoles(words []cell.Token) (roles []string) {
	follows := func(at int, keywords ...string) bool {
		return at >= len(keywords) && at <= len(words) && slices.EqualFunc(words[at-len(keywords):at], keywords, cell.Token.Is)
	}
	defaults := follows(3, "alter", "default", "privileges")
	rights := defaults || words[0].Is("grant") || words[0].Is("revoke")
	for at, word := range words {
		last := at == len(words)-1
		alone := last || words[at+1].Text != ","
		switch {
		case word.Is("public") || word.Is("current_user") || word.Is("current_role") || word.Is("session_user") || word.Is("default"):
		case at == 3 && follows(at, "set", "session", "authorization") && word.Text[0] == '\'':
			roles = append(roles, strings.ReplaceAll(strings.Trim(word.Text, "'"), "''", "'"))
		case words[0].Is("alter") && last && follows(at, "owner", "to") && !follows(at-2, "rename") && !follows(at-2, "column") && !follows(at-2, "attribute") && !follows(at-2, "constraint"),
			rights && alone && (follows(at, "to") || follows(at, "from")),
			defaults && alone && follows(at, "for", "role"):
			roles = append(roles, cell.Fold(word.Text))
		}
	}
	return roles
}

// finish reports what was skipped, and undoes the dump's settings: search_path, but also time-outs and row_security.
func (d *dump) finish(ctx context.Context) {
	if d.skipped > 0 {
		d.Print(fmt.Sprintf("Note: Skipped %s about owners and rights, for roles that this server lacks: %s. What they would own is yours.",
			display.Count(d.skipped, "statement"), usage.Shorten(strings.Join(d.missingRoles, ", "))))
	}
	if len(d.unknownSettings) > 0 {
		d.Print(fmt.Sprintf("Note: Skipped settings that this server lacks: %s.", usage.Shorten(strings.Join(d.unknownSettings, ", "))))
	}
	if d.Database.Open() == nil || d.Database.Transaction() == database.FailedTransaction {
		return // they go with the connection, or with the ROLLBACK
	}
	var undo []string
	for _, name := range dumpSettings {
		if old, known := d.before[name]; known && old.set {
			undo = append(undo, fmt.Sprintf("SELECT pg_catalog.set_config('%s', %s, false)", name, sqlname.Literal(old.value)))
		} else if known {
			undo = append(undo, "RESET "+name)
		}
	}
	if err := database.Finish(ctx, d.Database.Open(), strings.Join(undo, "; ")); err != nil {
		d.Warn("Could not restore search_path and the other settings that the dump changed: " + err.Error())
	}
}

// dumpSettings are those that pg_dump sets.
var dumpSettings = []string{
	"search_path", "statement_timeout", "lock_timeout", "idle_in_transaction_session_timeout", "transaction_timeout",
	"standard_conforming_strings", "escape_string_warning", "check_function_bodies", "xmloption", "client_min_messages", "row_security",
	"default_tablespace", "default_table_access_method", "default_toast_compression",
}

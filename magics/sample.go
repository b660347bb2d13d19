package magics

import (
	"context"
	"embed"
	"fmt"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

// A sample is one SQL file. Its first line is a comment that describes it, and each of its
// relations has a line that begins CREATE TABLE or CREATE VIEW, with a name in lower case.
//
//go:embed samples/*.sql
var sampleFiles embed.FS

func init() {
	register(&magic{
		name:    "%sample",
		summary: "Loads sample data or, alone, lists the samples.",
		details: "It never replaces or hides a table of yours: if one of the sample's names is taken, nothing is loaded. Loading a sample twice changes nothing.",
		words:   "[NAME]", maxWords: 1,
		examples: []string{"%sample", "%sample paper"},
		run:      runSample,
	})
}

type sample struct {
	name, description, script string
	relations, kinds          []string
}

var createsRelation = regexp.MustCompile(`(?m)^CREATE (TABLE|VIEW) (\w+)`)

func samples() (all []sample) {
	files, _ := sampleFiles.ReadDir("samples")
	for _, file := range files {
		script, _ := sampleFiles.ReadFile("samples/" + file.Name())
		s := sample{name: strings.TrimSuffix(file.Name(), ".sql"), script: string(script)}
		s.description, _, _ = strings.Cut(strings.TrimPrefix(s.script, "-- "), "\n")
		for _, match := range createsRelation.FindAllStringSubmatch(s.script, -1) {
			s.kinds, s.relations = append(s.kinds, match[1]), append(s.relations, match[2])
		}
		all = append(all, s)
	}
	return all
}

func runSample(ctx context.Context, cell *kernel.Cell, args arguments) error {
	table := display.NewTable("sample", "what it is", "tables and views")
	var known []string
	for _, s := range samples() {
		if strings.EqualFold(s.name, unquote(args.word())) {
			return s.load(ctx, cell)
		}
		known = append(known, s.name)
		table.Add(s.name, s.description, strings.Join(s.relations, ", "))
	}
	if args.word() != "" {
		return usage.Unknown("sample", args.word(), known)
	}
	var document display.Document
	document.Table(table)
	document.Caption("%sample NAME loads one")
	cell.Show(&document)
	return nil
}

// mark is the comment by which a sample's relations are told from a user's.
func (s sample) mark() string { return "rowtrace sample " + s.name }

func (s sample) load(ctx context.Context, cell *kernel.Cell) error {
	report := "Loaded the sample %s: %s."
	err := cell.Database.Atomically(ctx, func(conn *pgconn.PgConn) error {
		taken, marked, err := s.existing(ctx, conn)
		switch {
		case err != nil:
			return err
		case marked == len(s.relations):
			report = "The sample %s is already here, and was left as it is: %s."
			return nil
		case taken != nil:
			return usage.Errorf("The sample %s was not loaded, because the database already has: %s.\n"+
				"Load it elsewhere: after %%connect embedded, or after CREATE SCHEMA %[1]s; SET search_path = %[1]s;", s.name, strings.Join(taken, ", "))
		}
		script := s.script
		for i, name := range s.relations {
			script += fmt.Sprintf("\nCOMMENT ON %s %s IS '%s';", s.kinds[i], name, s.mark())
		}
		return conn.Exec(ctx, script).Close()
	})
	if err == nil {
		cell.Print(fmt.Sprintf(report, s.name, strings.Join(s.relations, ", ")))
	}
	return err
}

// existing returns the sample's names that are in use, and how many of those relations are the sample's own.
func (s sample) existing(ctx context.Context, conn *pgconn.PgConn) (taken []string, marked int, err error) {
	result := conn.ExecParams(ctx, `SELECT name, obj_description(to_regclass(name), 'pg_class')
		FROM unnest(string_to_array($1, ',')) name WHERE to_regclass(name) IS NOT NULL`,
		[][]byte{[]byte(strings.Join(s.relations, ","))}, nil, nil, nil).Read()
	for _, row := range result.Rows {
		if taken = append(taken, string(row[0])); string(row[1]) == s.mark() {
			marked++
		}
	}
	return taken, marked, result.Err
}

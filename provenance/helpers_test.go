package provenance_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

const library = `
CREATE TABLE author (id int PRIMARY KEY, name text NOT NULL, land text);
INSERT INTO author VALUES (1, 'Austen', 'UK'), (2, 'Eliot', 'UK'), (3, 'Hugo', 'FR');
CREATE TABLE book (id int PRIMARY KEY, author int NOT NULL, price int);
INSERT INTO book VALUES (10, 1, 5), (11, 1, 8), (12, 2, 8), (13, 3, 9);
CREATE TABLE sale (book int, shop text);
INSERT INTO sale VALUES (10, 'east'), (10, 'east'), (12, 'west');
CREATE VIEW shelf AS SELECT author, sum(price) AS worth FROM book GROUP BY author;`

var lazyStrategies = []provenance.Strategy{provenance.Auto, provenance.Minimized, provenance.Naive}

// desk is a session with its frames.
type desk struct {
	*testing.T
	*provenance.Session
	url    string
	conn   *pgconn.PgConn
	frames map[string]*provenance.Frame
}

func openDesk(t *testing.T, setup string) *desk {
	t.Helper()
	t.Parallel()
	url := pgtest.Database(t)
	pgtest.Exec(t, url, setup)
	return connectDesk(t, url)
}

func connectDesk(t *testing.T, url string) *desk {
	t.Helper()
	conn, err := pgconn.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return &desk{t, provenance.NewSession(conn), url, conn, map[string]*provenance.Frame{}}
}

func (d *desk) try(sql string) (*provenance.Frame, error) {
	frame, _, err := d.Session.Run(d.Context(), provenance.Statement{SQL: sql, Frames: func(name string) *provenance.Frame { return d.frames[name] }})
	return frame, err
}

// run runs statements, and returns the last one's frame.
func (d *desk) run(statements ...string) (frame *provenance.Frame) {
	d.Helper()
	for _, sql := range statements {
		var err error
		if frame, err = d.try(sql); err != nil {
			d.Fatalf("%s: %v", sql, err)
		}
	}
	return frame
}

func (d *desk) value(sql string) string { return rowsText(d.run(sql).Rows) }

func firstRow(frame *provenance.Frame, strategy provenance.Strategy, tables ...string) provenance.Question {
	return provenance.Question{Frame: frame, Rows: []provenance.Range{{From: 0, To: 1}}, Strategy: strategy, Tables: tables, Limit: provenance.AllRows}
}

func (d *desk) ask(question provenance.Question) *provenance.Answer {
	d.Helper()
	answer, err := d.Trace(d.Context(), question)
	if err != nil {
		d.Fatalf("%s under %s: %v", question.Frame.SQL, question.Strategy, err)
	}
	return answer
}

// expect asks about the first row under the given strategies, or all lazy ones, and returns the last answer.
func (d *desk) expect(frame *provenance.Frame, want string, strategies ...provenance.Strategy) (answer *provenance.Answer) {
	d.Helper()
	if strategies == nil {
		strategies = lazyStrategies
	}
	for _, strategy := range strategies {
		if answer = d.ask(firstRow(frame, strategy)); answerText(answer) != want {
			d.Errorf("%s under %s:\n got %s\nwant %s\n%s", frame.SQL, strategy, answerText(answer), want, answer.RanSQL)
		}
	}
	return answer
}

func (d *desk) expectRefusal(frame *provenance.Frame, kind provenance.ErrorKind, words string) {
	d.Helper()
	for _, strategy := range lazyStrategies {
		_, err := d.Trace(d.Context(), firstRow(frame, strategy))
		d.refused(err, kind, words)
	}
}

func (d *desk) refused(err error, kind provenance.ErrorKind, words string) {
	d.Helper()
	if refusal, ok := errors.AsType[*provenance.Error](err); !ok || refusal.Kind != kind || !strings.Contains(refusal.Message, words) {
		d.Errorf("got %#v, want %s with %q", err, kind, words)
	}
}

func (d *desk) noted(notes []string, words string) {
	d.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), words) {
		d.Errorf("no note says %q: %q", words, notes)
	}
}

func (d *desk) materialize(request provenance.Materialize) *provenance.Materialization {
	d.Helper()
	built, err := d.Materialize(d.Context(), request)
	if err != nil {
		d.Fatalf("%s: %v", request.Frame.SQL, err)
	}
	return built
}

// rowsText writes sorted rows as "1,a 2,b".
func rowsText(rows provenance.Rows) string {
	var lines []string
	_ = rows.Scan(provenance.Range{To: rows.Len()}, func(row provenance.Row) error {
		var values []string
		for _, value := range row {
			if value == nil {
				value = new("NULL")
			}
			values = append(values, *value)
		}
		lines = append(lines, strings.Join(values, ","))
		return nil
	})
	slices.Sort(lines)
	return strings.Join(lines, " ")
}

// answerText writes an answer as "author[1,Austen,UK] book[]".
func answerText(answer *provenance.Answer) string {
	var tables []string
	for _, table := range answer.Tables {
		tables = append(tables, fmt.Sprintf("%s[%s]", table.Occurrence, rowsText(table.Rows)))
	}
	return strings.Join(tables, " ")
}

package inquiry

import (
	"context"
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/plan"
	"github.com/rowtrace/rowtrace/provenance/internal/rule"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestPrivateAndSend(t *testing.T) {
	url := pgtest.Database(t)
	pgtest.Exec(t, url, `CREATE TABLE t (id int PRIMARY KEY, name text); INSERT INTO t VALUES (1, 'a"\'), (2, NULL), (3, 'c');
		CREATE VIEW v AS SELECT id, name FROM t GROUP BY id`)
	conn, err := pgconn.Connect(t.Context(), url)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close(context.Background()) }()
	s := session.New(conn)
	frame, _, err := s.Run(t.Context(), session.Statement{SQL: "SELECT * FROM v ORDER BY id"})
	if err != nil {
		t.Fatal(err)
	}
	err = Ask(t.Context(), s, frame, func(in *Inquiry) {
		expect := func(q *rule.Query, want string) {
			got := ""
			in.Stream(q, func(row kept.Row) error { got += fmt.Sprintf("%q", kept.Key(row)); return nil })
			if got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
		expect(in.Private(func(table *rule.Source) *rule.Query {
			return plan.RowsOf(table, rule.Equals(table.Columns[0].Ref(), plan.Whole(3)))
		}), `"\x00v3\x00vc"`)
		_, sent := in.Send(frame, []kept.Range{{From: 0, To: 2}})
		expect(plan.RowsOf(sent), `"\x00v1\x00va\"\\\x00v0""\x00v2\x00n\x00v1"`)
		expect(in.Query, `"\x00v1\x00va\"\\""\x00v2\x00n""\x00v3\x00vc"`)
	})
	if err != nil {
		t.Fatal(err)
	}
}

//go:build citus

package citus

import (
	"errors"
	"flag"
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/internal/bench/tpch"
	"github.com/rowtrace/rowtrace/provenance"
)

var (
	coordinator = flag.String("url", "", "a superuser's postgresql:// URL for the coordinator")
	generator   = flag.String("tpchgen", "tpchgen-cli", "the program that generates the data")
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// schema makes an empty schema for the test, and returns a URL that has it as its search path.
func schema(t *testing.T, name string) string {
	address := must(url.Parse(*coordinator))
	if address.Scheme == "" {
		t.Fatal("-url must be the coordinator's postgresql:// URL")
	}
	pgtest.Exec(t, *coordinator, "CREATE SCHEMA "+name)
	t.Cleanup(func() { pgtest.Exec(t, *coordinator, "DROP SCHEMA "+name+" CASCADE") })
	query := address.Query()
	query.Set("search_path", name)
	address.RawQuery = query.Encode()
	return address.String()
}

type client struct {
	*testing.T
	*provenance.Session
}

func connect(t *testing.T, url string) client {
	conn := must(pgconn.Connect(t.Context(), url))
	t.Cleanup(func() { _ = conn.Close(t.Context()) })
	return client{t, provenance.NewSession(conn)}
}

func (c client) run(sql string) (*provenance.Frame, error) {
	frame, _, err := c.Session.Run(c.Context(), provenance.Statement{SQL: sql})
	return frame, err
}

// ask returns each table's count and rows for the frame's middle row.
func (c client) ask(frame *provenance.Frame, limit int64) (*provenance.Answer, error) {
	middle := frame.Rows.Len() / 2
	return c.Trace(c.Context(), provenance.Question{Frame: frame, Rows: []provenance.Range{{From: middle, To: middle + 1}}, Limit: limit})
}

func contents(answer *provenance.Answer) map[string]int64 {
	found := map[string]int64{}
	for _, table := range answer.Tables {
		found[table.Occurrence] = table.Count
		_ = table.Rows.Scan(provenance.Range{To: table.Rows.Len()}, func(row provenance.Row) error {
			text := table.Occurrence
			for _, value := range row {
				text += "|" + *value
			}
			found[text]++
			return nil
		})
	}
	return found
}

// agrees asks for all rows and for the first few, and holds both against the answer from ordinary tables.
func (c client) agrees(name string, frame *provenance.Frame, want map[string]int64) {
	for _, limit := range []int64{provenance.AllRows, 5} {
		answer, err := c.ask(frame, limit)
		if err != nil {
			c.Errorf("%s, limit %d: %v", name, limit, err)
			return
		}
		for text, count := range contents(answer) {
			if want[text] != count {
				c.Errorf("%s, limit %d: %s has %d, not %d", name, limit, text, count, want[text])
				return
			}
		}
	}
}

var received = regexp.MustCompile(`Tuple data received from nodes: (\d+) (\w+)`)

// sentByWorkers is about how much the statement for the first few rows brings to the coordinator.
func (c client) sentByWorkers(frame *provenance.Frame) (bytes int) {
	plan := must(c.run("EXPLAIN (ANALYZE) " + must(c.ask(frame, 5)).RanSQL)).Rows
	_ = plan.Scan(provenance.Range{To: plan.Len()}, func(row provenance.Row) error {
		if match := received.FindStringSubmatch(*row[0]); match != nil {
			bytes += must(strconv.Atoi(match[1])) * map[string]int{"bytes": 1, "kB": 1 << 10, "MB": 1 << 20}[match[2]]
		}
		return nil
	})
	return bytes
}

func TestTPCH(t *testing.T) {
	plainURL, shardedURL := schema(t, "rowtrace_plain"), schema(t, "rowtrace_sharded")
	for _, url := range []string{plainURL, shardedURL} {
		if err := tpch.Load(t.Context(), url, 0.01, tpch.Generator(*generator)); err != nil {
			t.Fatal(err)
		}
	}
	pgtest.Exec(t, shardedURL, `DO $$ DECLARE c record; BEGIN
		FOR c IN SELECT conrelid::regclass AS owner, conname FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema::regnamespace LOOP
			EXECUTE format('ALTER TABLE %s DROP CONSTRAINT %I', c.owner, c.conname);
		END LOOP; END $$`)
	for _, table := range []string{"region", "nation", "supplier", "customer", "part", "partsupp"} {
		pgtest.Exec(t, shardedURL, "SELECT create_reference_table('"+table+"')")
	}
	pgtest.Exec(t, shardedURL, "SELECT create_distributed_table('orders', 'o_orderkey', shard_count => 4)")
	pgtest.Exec(t, shardedURL, "SELECT create_distributed_table('lineitem', 'l_orderkey', colocate_with => 'orders')")
	plain, sharded := connect(t, plainURL), connect(t, shardedURL)

	asked, materialized := 0, 0
	for _, query := range must(tpch.Queries()) {
		frame, err := sharded.run(query.SQL)
		if err != nil || frame.Rows.Len() == 0 {
			t.Logf("%s gives no row on Citus: %v", query.Name, err)
			continue
		}
		asked++
		reference := must(plain.run(query.SQL))
		reference.Rows = frame.Rows // ties may come in another order
		want := contents(must(plain.ask(reference, provenance.AllRows)))
		sharded.agrees(query.Name, frame, want)
		// lineitem alone is 7 MB, and orders nearly 2.
		if sent := sharded.sentByWorkers(frame); sent > 3<<20 {
			t.Errorf("%s: the workers sent %d bytes", query.Name, sent)
		} else {
			t.Logf("%s: the workers sent %d bytes", query.Name, sent)
		}
		for _, request := range []provenance.Materialize{{Frame: frame}, {Frame: frame, AllKeys: true}} {
			_, err = sharded.Materialize(t.Context(), request)
			if refusal, refused := errors.AsType[*provenance.Error](err); err != nil && (!refused || refusal.Kind != provenance.Unsupported) {
				t.Errorf("%s: %%materialize: %v", query.Name, err)
			} else if err != nil {
				t.Logf("%s: %%materialize is refused: %v", query.Name, err)
			} else if sharded.agrees(query.Name+" through RK", frame, want); request.AllKeys {
				materialized++
			}
		}
	}
	if t.Logf("%d queries were asked about, and %d materialized with all keys", asked, materialized); asked < 20 || materialized < 16 {
		t.Error("that is too few")
	}
}

func TestAWriteOnAWorkerShows(t *testing.T) {
	address := schema(t, "rowtrace_writes")
	pgtest.Exec(t, address, "CREATE TABLE sale (id int PRIMARY KEY, amount int); SELECT create_distributed_table('sale', 'id', shard_count => 4)")
	pgtest.Exec(t, address, "INSERT INTO sale SELECT n, 1 FROM generate_series(1, 8) n")
	c := connect(t, address)
	frame := must(c.run("SELECT sum(amount) FROM sale"))
	must(c.Materialize(t.Context(), provenance.Materialize{Frame: frame, AllKeys: true}))
	if answer := must(c.ask(frame, 50)); answer.Tables[0].Count != 8 || !strings.Contains(fmt.Sprint(answer.Notes), "materialization") {
		t.Errorf("%d rows, with the notes %q", answer.Tables[0].Count, answer.Notes)
	}
	pgtest.Exec(t, address, "SELECT run_command_on_placements('sale', 'UPDATE %s SET amount = 2')")
	_, err := c.ask(frame, 50)
	if refusal, refused := errors.AsType[*provenance.Error](err); !refused || refusal.Kind != provenance.StaleFrame {
		t.Errorf("got %v", err)
	}
}

package kernel_test

import (
	"context"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

func backend(n *kerneltest.Notebook) string {
	return strconv.Itoa(int(n.Kernel.Database.Open().PID()))
}

// interruptWhen runs a cell, and interrupts it once its row of pg_stat_activity meets a condition.
func interruptWhen(t *testing.T, n *kerneltest.Notebook, condition, code string) *kerneltest.Output {
	t.Helper()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	activity, done := "SELECT 1 FROM pg_stat_activity WHERE pid = "+backend(n)+" AND "+condition, make(chan *kerneltest.Output, 1)
	go func() { done <- n.RunContext(ctx, code) }()
	for len(done) == 0 && pgtest.Exec(t, n.URL, activity) == "" {
		time.Sleep(10 * time.Millisecond)
	}
	interrupt()
	return (<-done).Failed("Interrupted")
}

const sleeping = "wait_event = 'PgSleep'"

func TestInterruptKeepsTheConnectionAndStopsTheCell(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TEMP TABLE mine AS SELECT 1")
	interruptWhen(t, n, sleeping, "SELECT pg_sleep(600); DROP TABLE mine")
	interruptWhen(t, n, sleeping, "COPY (SELECT pg_sleep(600)) TO STDOUT")
	interruptWhen(t, n, "state = 'active'", "SELECT generate_series(1, 1e15::bigint)")
	interruptWhen(t, n, sleeping, "BEGIN; SELECT pg_sleep(600)").Has("ROLLBACK")
	n.Must("ROLLBACK; TABLE mine").Rows("1")
}

func TestEarlyInterruptsNeverMissOrHitTheNextCell(t *testing.T) {
	n := newNotebook(t)
	before := backend(n)
	for delay := range 12 {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(delay*delay)*20*time.Microsecond)
		n.RunContext(ctx, "SELECT pg_sleep(600)").Failed("Interrupted")
		cancel()
		n.Must("SELECT pg_backend_pid() FROM pg_sleep(0.02)").Rows(before)
	}
}

func TestInterruptGivesUpOnAFrozenServer(t *testing.T) {
	n := newNotebook(t)
	n.Must("%connect embedded") // a server of this test's own, on this machine
	pid := int(n.Kernel.Database.Open().PID())
	if err := syscall.Kill(pid, syscall.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Kill(pid, syscall.SIGCONT) }()
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	n.RunContext(ctx, "SELECT 1").Failed("Interrupted").Has("connection was closed", "Temporary tables")
	n.Must("SELECT 2").Rows("2")
}

func TestKilledBackendSaysWhatWasLost(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TABLE t (a int); SELECT 'kept'; BEGIN; INSERT INTO t VALUES (1)")
	pgtest.Exec(t, n.URL, "SELECT pg_terminate_backend("+backend(n)+")")
	for pgtest.Exec(t, n.URL, "SELECT 1 FROM pg_stat_activity WHERE pid = "+backend(n)) != "" {
		time.Sleep(10 * time.Millisecond)
	}
	n.Fails("INSERT INTO t VALUES (2); INSERT INTO t VALUES (3); COMMIT", "ConnectionError", "Temporary tables", "open transaction", "Frames are kept")
	n.Must("%show").Rows("kept")
	n.Must("SELECT count(*) FROM t").Rows("0")
}

func TestAWriteIsNeverSentTwice(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE SEQUENCE sent; CREATE TABLE t (a bigint, b bool)")
	n.Fails("INSERT INTO t SELECT nextval('sent'), pg_terminate_backend(pg_backend_pid()) FROM pg_sleep(0) RETURNING pg_sleep(9)::text", "ConnectionError", "57P01")
	n.Must("SELECT last_value, (SELECT count(*) FROM t) FROM sent").Rows("1,0")
}

func TestNothingIsHeldBetweenCells(t *testing.T) {
	n := newNotebook(t)
	n.Must("CREATE TABLE t AS SELECT 1 AS a; TABLE t")
	if state := pgtest.Exec(t, n.URL, "SET lock_timeout = '5s'; DROP TABLE t; SELECT state FROM pg_stat_activity WHERE pid = "+backend(n)); state != "idle" {
		t.Errorf("the connection is %s", state)
	}
}

// buggy panics with a query half read.
type buggy struct{ magics.All }

func (b buggy) Run(ctx context.Context, cell *kernel.Cell, line string) error {
	if line == "%bug" {
		cell.Database.Open().ExecParams(context.Background(), "SELECT 1", nil, nil, nil, nil)
		panic("on purpose")
	}
	return b.All.Run(ctx, cell, line)
}

func TestPanicBecomesTheCellsError(t *testing.T) {
	n := kerneltest.New(t, buggy{})
	n.Fails("SELECT 'kept';\n%bug", "InternalError", "on purpose")
	n.Must("%show").Rows("kept")
	n.Must("SELECT 2").Rows("2")
}

func TestInterruptDuringProvenanceOrABuild(t *testing.T) {
	n := newNotebook(t)
	n.Must("%sample paper\n%%frame r\nTABLE r18;\n%materialize")
	blocker := must(pgconn.Connect(t.Context(), n.URL))
	defer func() { _ = blocker.Close(t.Context()) }()
	for _, begin := range []string{"", "BEGIN"} {
		n.Must(begin)
		must(blocker.Exec(t.Context(), "BEGIN; LOCK lineitem").ReadAll())
		for _, code := range []string{"%provenance frame=r strategy=naive", "%materialize frame=r mode=eager"} {
			interruptWhen(t, n, "wait_event_type = 'Lock'", code).Lacks("has failed", "lost")
		}
		must(blocker.Exec(t.Context(), "ROLLBACK").ReadAll())
		n.Must("%provenance customers frame=r strategy=hybrid").Rows("c1,n1,a1")
		n.Must("SELECT count(*) FROM pg_class WHERE relpersistence = 't' AND relkind = 'r'").Rows("1")
	}
}

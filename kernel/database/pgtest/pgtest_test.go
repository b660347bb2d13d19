package pgtest

import "testing"

func TestMain(m *testing.M) { Main(m) }

func TestPoolersBackendsTakeTurns(t *testing.T) {
	t.Parallel()
	const backend = "SELECT pg_backend_pid()"
	database := Database(t)
	one, two := Pooler(t, database, 1), Pooler(t, database, 2)
	if first, second := Exec(t, one, backend), Exec(t, one, backend); first != second {
		t.Errorf("a pool of one has the backends %s and %s", first, second)
	}
	if first, second, third := Exec(t, two, backend), Exec(t, two, backend), Exec(t, two, backend); first == second || first != third {
		t.Errorf("a pool of two gave the backends %s, %s and %s", first, second, third)
	}
}

func TestStandbyShowsEachCommit(t *testing.T) {
	t.Parallel()
	primary, standby := Standby(t)
	Exec(t, primary, "CREATE TABLE t AS SELECT 42 AS n")
	if got := Exec(t, standby, "SELECT n FROM t WHERE pg_is_in_recovery()"); got != "42" {
		t.Errorf("the standby has %q", got)
	}
}

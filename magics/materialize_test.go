package magics

import (
	"slices"
	"strings"
	"testing"
)

const temporaryTables = "SELECT count(*) FROM pg_class WHERE relpersistence = 't' AND relkind = 'r'"

func TestMaterializeThePapersExample(t *testing.T) {
	n := paperNotebook(t)
	n.Must("%%frame r\n" + q18)
	n.Must("%materialize dry_run").Has("nothing was built", "chosen")
	n.Fails("%provenance strategy=hybrid", "UsageError", "%materialize")

	built := n.Must("%materialize").Has("RK for r", "Key sets weighed", "chosen", "CREATE TEMP").Result()
	if built.Count != 2 || len(built.Columns) != 6 || len(built.Keys) != 1 || !strings.HasSuffix(built.Keys[0], "q18_tmp.lineitem") {
		t.Errorf("got %+v", built)
	}
	n.Must("%provenance q18_tmp.lineitem strategy=hybrid").Rows(firstOrder)
	if view := n.Must("%materialize mode=eager").Has("PView for r").Result(); view.Count != 4 {
		t.Errorf("got %+v", view)
	}
	n.Must("%provenance customers strategy=eager").Rows("c1,n1,a1")
	n.Must("%materialize drop\n" + temporaryTables).Has("Dropped").Rows("0")
	n.Must("%materialize frame=r\n%drop r\n" + temporaryTables).Rows("0")
}

func TestMaterializeOptions(t *testing.T) {
	n := paperNotebook(t)
	n.Must(eachOrder)
	for options, keys := range map[string][]string{"keys=none": {}, "keys=[]": {}, "keys=all": {"lineitem"}, "keys=[Lineitem] model=planner lookups=1_000": {"lineitem"}} {
		if got := n.Must("%materialize " + options).Result().Keys; !slices.Equal(got, keys) {
			t.Errorf("%s added %v", options, got)
		}
	}
	for options, name := range map[string]string{
		"keys=[nothing]": "UsageError", "keys=all max_rows=3": "LimitExceeded", "into=orders": "UsageError",
		"max_rows=0": "UsageError", "drop keys=all": "UsageError", "mode=eager keys=none": "UsageError",
	} {
		n.Fails("%materialize "+options, name)
	}
	n.Must("%materialize keys=all into=\"My RK\"\n%materialize drop\nSELECT count(*) FROM \"My RK\"").Rows("4")
}

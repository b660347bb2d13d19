package magics

import "testing"

func TestProvenanceFiltersAndSortsOneTable(t *testing.T) {
	n := newNotebook(t)
	n.Must(bills + "SELECT count(*) FROM bill b LEFT JOIN item ON bill = b.id WHERE b.id < 6")
	for _, strategy := range []string{"auto", "naive"} {
		out := n.Must(`%provenance bill filter="total > 20" order="total, 1 DESC" limit=2 strategy=` + strategy)
		wantJSON(t, out, `[["5","FR","30"],["3","FR","40.5"]]`, "tables", 0, "rows")
		wantJSON(t, out, `3`, "tables", 0, "row_count")
	}
	// The condition would divide by zero on bill 6, which is not in the provenance.
	wantJSON(t, n.Must(`%provenance bill filter="b.id / (bill.id - 6) < -1" order="id DESC" limit=all`), `[["5","FR","30"],["4","FR",null]]`, "tables", 0, "rows")
	n.Must(`%provenance item filter="part > 9"`).Lacks("outer join")
	n.Must(`%provenance item filter="part = 1" as=nuts` + "\nSELECT sum(id) FROM nuts").Has("10")

	n.Fails(`%provenance frame=_2 filter="id > 1"`, "UsageError", "Name one of: b, item")
	n.Fails(`%provenance bill frame=_2 filter="price > 1"`, "UsageError", "filter= cannot be used", "id, land, total")
	n.Fails(`%provenance bill frame=_2 order="id LIMIT 1"`, "UsageError", "what follows ORDER BY")
	n.Fails(`%provenance bill frame=_2 order=4`, "UsageError", "numbered 1 to 3")
	n.Fails(`%provenance bill frame=_2 order=ctid`, "UsageError", "only those columns")
}

func TestShowSortsKeptRows(t *testing.T) {
	n := newNotebook(t)
	n.Must("%config display_rows=3\nSELECT i, (i * 7919) % 100000 AS mixed, i % 2 AS odd FROM generate_series(0, 99999) i")
	n.Must(`%show order="mixed DESC"`).Rows("82321,99999,1;64642,99998,0;46963,99997,1").Has("82321 | 82321")
	n.Must(`%show order="3 DESC"`).Rows("1,7919,1;3,23757,1;5,39595,1")
	n.Must(`%show rows=[0:4] where="i > 0" order="odd, i DESC"`).Rows("2,15838,0;3,23757,1;1,7919,1")
	n.Must(`%show rows=0 where="i > 0" order=i`).Rows("")
	n.Fails(`%show rows=0 order=price`, "UsageError", "i, mixed, odd")
	n.Fails(`%show order="i; SELECT 1"`, "UsageError", "what follows ORDER BY")
}

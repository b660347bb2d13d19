package provenance_test

import (
	"slices"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

func TestWhyOnALiveServerWithSelectAlone(t *testing.T) {
	d := openDesk(t, library)
	d.becomeReader("GRANT SELECT ON book, sale TO %s")
	request := provenance.WhyRequest{Frame: d.run("SELECT sum(price) FROM book JOIN sale ON book = id"), Limit: 5}
	pgtest.Exec(t, d.url, "INSERT INTO book VALUES (14, 1, 100)")
	answer, err := d.Why(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	d.noted(answer.Notes, "may have changed")
	if repeats := answer.Aggregates[0].Repeats; repeats == nil || *repeats.ValueOnce != "13" || !slices.Equal(repeats.Through, []string{"sale"}) {
		t.Errorf("got %+v", repeats)
	}

	pgtest.Exec(t, d.url, "INSERT INTO sale VALUES (14, 'east')")
	_, err = d.Why(t.Context(), request)
	d.refused(err, provenance.StaleFrame, "no longer")
}

func TestWhyTriesFewColumnsOfALargeGroup(t *testing.T) {
	d := openDesk(t, `CREATE TABLE big AS SELECT i AS id, i % 2 AS a, i % 3 AS b, i % 5 AS c, i % 7 AS d, (i % 20 = 0)::text AS rare, 1 AS amount
		FROM generate_series(1, 50000) i; ANALYZE big`)
	answer, err := d.Why(t.Context(), provenance.WhyRequest{Frame: d.run("SELECT sum(amount) FROM big"), Limit: 2})
	if err != nil {
		t.Fatal(err)
	}
	a := answer.Aggregates[0]
	if len(a.Inputs) != 2 || a.EntryCount != 50000 || a.Segments[0].Column != "big.rare" || len(a.Untried) == 0 || slices.Contains(a.Untried, "big.id") {
		t.Errorf("got %+v", a)
	}
}

package provenance_test

import (
	"strconv"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/provenance"
)

func TestMissingRowsAndChangesOnAStandby(t *testing.T) {
	t.Parallel()
	primary, standby := pgtest.Standby(t)
	pgtest.Exec(t, primary, library)
	d := connectDesk(t, standby)
	frame := d.run("SELECT * FROM shelf WHERE worth > 8 ORDER BY 1")
	pgtest.Exec(t, primary, "UPDATE book SET price = 10 WHERE id = 13")
	comparing := provenance.Comparing{Frame: frame, Limit: 10}
	for _, begin := range []string{"SELECT", "BEGIN READ ONLY"} {
		d.run(begin)
		losses, err := d.WhyNot(t.Context(), provenance.WhyNot{Frame: frame, Where: "author = 2"})
		if err != nil || losses.Summary != "book(12) is lost at shelf.worth > 8, because shelf.worth is 8." {
			t.Errorf("%+v, %v", losses, err)
		}
		impact, err := d.Impact(t.Context(), provenance.Impact{Comparing: comparing, Table: "book", Where: "id = 10", Set: "price = 6"})
		if err != nil || impact.Summary != "If book(10) were updated, 1 of 2 rows would change: worth for author 1 would go from 13 to 14." {
			t.Errorf("%+v, %v", impact, err)
		}
		diff, err := d.Diff(t.Context(), provenance.Diff{Comparing: comparing})
		if err != nil || diff.Changed != 1 || len(diff.Written) != 1 || diff.Written[0] != "book(13)" {
			t.Errorf("%+v, %v", diff, err)
		}
	}
}

// numbers is a frame's rows that take no memory: n, and then n again unless it is a multiple of step.
type numbers struct{ count, step int64 }

func (s numbers) Len() int64 { return s.count }

func (s numbers) Scan(span provenance.Range, visit func(provenance.Row) error) error {
	row := make(provenance.Row, 2)
	for n := span.From; n < span.To; n++ {
		if row[0], row[1] = new(strconv.FormatInt(n, 10)), nil; n%s.step != 0 {
			row[1] = row[0]
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}

func TestFramesMadeByHandAreCompared(t *testing.T) {
	d := openDesk(t, "SELECT")
	columns := []provenance.Column{{Name: "n"}, {Name: "copy"}}
	first, other := &provenance.Frame{Columns: columns, Rows: numbers{6000, 2}}, &provenance.Frame{Columns: columns, Rows: numbers{6002, 4}}
	diff, err := d.Diff(t.Context(), provenance.Diff{Comparing: provenance.Comparing{Frame: first, Key: []string{"n"}, Limit: 2}, Other: other})
	if err != nil || diff.Changed != 1500 || diff.Added != 2 || diff.Unchanged != 4500 || len(diff.Changes) != 2 || diff.Changes[0].Row != 2 || diff.Changes[1].Row != 6 {
		t.Errorf("%+v, %v", diff, err)
	}
}

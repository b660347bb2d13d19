package changes

import (
	"reflect"
	"strconv"
	"testing"

	"github.com/rowtrace/rowtrace/provenance/internal/kept"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

func TestSeveralPassesFindWhatOneDoes(t *testing.T) {
	var before, after kept.MemoryStore
	for n := range 3000 {
		before = append(before, kept.Row{new(strconv.Itoa(n)), new("1.50")})
		after = append(after, kept.Row{new(strconv.Itoa(n + 10)), new([]string{"1.5", "2"}[n%2])})
	}
	p := newPairing(Comparing{Frame: &session.Frame{Columns: []kept.Column{{Name: "n"}, {Name: "price", Numeric: true}}}, Key: []string{"n"}})
	whole := p.compare(t.Context(), side{Rows: &before}, side{Rows: &after}, 12)
	if whole.changed != 1495 || whole.removed != 10 || whole.added != 10 || whole.first[11] != (pair{13, 3}) {
		t.Errorf("%+v", whole)
	}
	p.rowsPerPass = 1000
	if parts := p.compare(t.Context(), side{Rows: &before}, side{Rows: &after}, 12); !reflect.DeepEqual(parts, whole) {
		t.Errorf("%+v, not %+v", parts, whole)
	}
}

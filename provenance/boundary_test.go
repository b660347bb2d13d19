package provenance

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rowtrace/rowtrace/provenance/internal/changes"
	"github.com/rowtrace/rowtrace/provenance/internal/derive"
	"github.com/rowtrace/rowtrace/provenance/internal/rk"
	"github.com/rowtrace/rowtrace/provenance/internal/session"
	"github.com/rowtrace/rowtrace/provenance/internal/trace"
	"github.com/rowtrace/rowtrace/provenance/internal/why"
	"github.com/rowtrace/rowtrace/provenance/internal/whynot"
)

// A field that is added on one side only would be dropped at the boundary without a word.
func TestBothSidesOfTheBoundaryHaveTheSameFields(t *testing.T) {
	fields := func(value any) (names []string) {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(value)) {
			if field.IsExported() {
				names = append(names, field.Name)
			}
		}
		return names
	}
	for _, pair := range [][2]any{
		{Frame{}, session.Frame{}}, {Statement{}, session.Statement{}},
		{Question{}, trace.Question{}}, {Answer{}, trace.Answer{}}, {Table{}, trace.Table{}}, {Explanation{}, trace.Explanation{}},
		{Compare{}, trace.Compare{}}, {Comparison{}, trace.Comparison{}}, {Trial{}, trace.Trial{}},
		{Materialize{}, rk.Materialize{}}, {Materialization{}, rk.Materialization{}},
		{Derive{}, derive.Derive{}}, {Derivation{}, derive.Derivation{}}, {DerivedRow{}, derive.DerivedRow{}},
		{Polynomial{}, derive.Polynomial{}}, {Term{}, derive.Term{}}, {Group{}, derive.Group{}}, {Origin{}, derive.Origin{}},
		{Legend{}, derive.Legend{}}, {Exploration{}, derive.Exploration{}}, {Branch{}, derive.Branch{}},
		{WhyRequest{}, why.Request{}}, {WhyNot{}, whynot.Request{}}, {Impact{}, changes.Impact{}}, {Diff{}, changes.Diff{}},
	} {
		if outer, inner := fields(pair[0]), fields(pair[1]); !slices.Equal(outer, inner) {
			t.Errorf("%T has %v, but %T has %v", pair[0], outer, pair[1], inner)
		}
	}
}

type ownStore struct{ MemoryStore }

type ownRawStore struct{ ownStore }

func (*ownRawStore) AppendRaw([][]byte) error { return nil }

func TestCallersGetTheirOwnStoresBack(t *testing.T) {
	for _, store := range []Store{&MemoryStore{}, &ownStore{}, &ownRawStore{}} {
		inner := inwardStore(store)
		_, wasRaw := store.(rawAppender)
		if _, isRaw := inner.(rawAppender); isRaw != wasRaw || outwardRows(inner) != Rows(store) {
			t.Errorf("%T came back as %T, and AppendRaw went from %v to %v", store, outwardRows(inner), wasRaw, isRaw)
		}
	}
}

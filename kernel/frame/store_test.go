package frame

import (
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/provenance"
)

func read(t *testing.T, rows provenance.Rows, span provenance.Range) (all provenance.MemoryStore) {
	t.Helper()
	if err := rows.Scan(span, all.Append); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestStoreGivesBackAnyRows(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	random := rand.New(rand.NewPCG(1, 2))
	storage := NewStorage(settings.Defaults())
	for _, shape := range []struct{ rows, width, longest int }{{0, 2, 1}, {5, 0, 1}, {50, 3, 4}, {9000, 3, 200}, {6, 2, 2 * blockSize}} {
		store, model := storage.NewStore(), &provenance.MemoryStore{}
		for range shape.rows {
			row := make(provenance.Row, shape.width)
			for i := range row {
				if random.IntN(5) > 0 {
					row[i] = new(strings.Repeat(string(rune(random.IntN(300))), random.IntN(shape.longest)))
				}
			}
			if store.Append(row) != nil || model.Append(row) != nil {
				t.Fatal(store.Err())
			}
		}
		for round := range 20 {
			if round == 10 {
				storage.Tidy()
			}
			from := random.Int64N(int64(shape.rows) + 2)
			span := provenance.Range{From: from, To: from + random.Int64N(2000)}
			if !reflect.DeepEqual(read(t, store, span), read(t, model, span)) {
				t.Fatalf("%+v: rows %+v differ", shape, span)
			}
		}
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("others could open %v", left)
	}
}

func fill(storage *Storage, kilobytes int) *Store {
	store, row := storage.NewStore(), provenance.Row{new(strings.Repeat("x", 1022))}
	for i := 0; i < kilobytes && store.Append(row) == nil; i++ {
	}
	storage.Tidy()
	return store
}

func TestSpaceComesBackWhenNothingRefersToAStore(t *testing.T) {
	storage := NewStorage(&settings.Settings{FrameStorage: 1 << 20})
	kept := fill(storage, 600)
	if fill(storage, 600).Err() == nil {
		t.Error("the limit did not hold")
	}
	if len(read(t, kept, provenance.Range{To: 600})) != 600 {
		t.Error("rows were lost")
	}
	if err := fill(storage, 1000).Err(); err != nil {
		t.Error(err)
	}
}

func TestManySmallStoresStayWithinTheMemoryBudget(t *testing.T) {
	storage := NewStorage(settings.Defaults())
	var kept []*Store
	for range 120 {
		kept = append(kept, fill(storage, 200))
	}
	if storage.inMemory > memoryBudget+blockSize {
		t.Errorf("%d bytes are in memory", storage.inMemory)
	}
	runtime.KeepAlive(kept)
}

package records

import (
	"bytes"
	"compress/gzip"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

func TestASpoolReadsAcrossMemoryAndDisk(t *testing.T) {
	data := make([]byte, 3*spoolBlock+100)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	s := &spool{inMemory: 1}
	defer func() { _ = s.Close() }()
	if _, err := io.Copy(s, iotest.HalfReader(bytes.NewReader(data))); err != nil {
		t.Fatal(err)
	}
	got := make([]byte, len(data)-7)
	if _, err := s.ReadAt(got, 7); err != nil || !bytes.Equal(got, data[7:]) || s.onDisk != 2*spoolBlock {
		t.Errorf("got other bytes, with %d on disk: %v", s.onDisk, err)
	}
}

func TestAStreamStopsAtTheLimit(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write(bytes.Repeat([]byte("1\n"), 1<<20))
	path := filepath.Join(t.TempDir(), "a.csv.gz")
	if packer.Close() != nil || os.WriteFile(path, packed.Bytes(), 0o600) != nil {
		t.Fatal("cannot write ", path)
	}
	if _, err := Open(t.Context(), path, Options{Unpack: 1 << 20}); err == nil || !strings.Contains(err.Error(), "limit of 1") {
		t.Errorf("got %v, want the limit", err)
	}
}

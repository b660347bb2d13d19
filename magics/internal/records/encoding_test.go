package records

import (
	"strings"
	"testing"
)

// JSON is often one line, which may be longer than any row may be.
func TestBlocksOfOneLongLineEndBetweenWords(t *testing.T) {
	line := strings.Repeat(`"Köln",`, sniffBytes)
	blocks, size := newScanner(strings.NewReader(line), splitBlocks), 0
	for blocks.Scan() {
		if size += len(blocks.Bytes()); len(blocks.Bytes()) > sniffBytes || !strings.HasSuffix(blocks.Text(), ",") {
			t.Fatalf("a block of %d bytes ends at %d", len(blocks.Bytes()), size)
		}
	}
	if size != len(line) {
		t.Errorf("read %d of %d bytes: %v", size, len(line), blocks.Err())
	}
}

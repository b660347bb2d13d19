package kernel

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

func heapBytes() int64 {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	return int64(heap[0].Value.Uint64())
}

// releaseMemory collects at once if a cell has grown the heap much, as a large output does.
// Left to itself, the collector would let the next such cell begin on top of this one's garbage.
func releaseMemory(heapBefore int64) {
	const much = 24 << 20
	if heapBytes()-heapBefore > much {
		runtime.GC() // the JSON encoder's pooled buffers survive one collection
		debug.FreeOSMemory()
	}
}

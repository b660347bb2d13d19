package kernel

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/frame"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	progressDelay    = time.Second
	progressInterval = 250 * time.Millisecond
)

// Progress is how far a step has come. It shows, in one output that is updated in place, once the step
// has run for a second. Its exported methods may be called from any goroutine.
type Progress struct {
	rows  atomic.Int64
	stage atomic.Pointer[string]

	start      time.Time
	stop, done chan struct{}
}

// Stage says what is being done, in place of "Running".
func (p *Progress) Stage(stage string) { p.stage.Store(&stage) }

// Rows sets the number of rows so far.
func (p *Progress) Rows(rows int64) { p.rows.Store(rows) }

func (c *Cell) startProgress() *Progress {
	p := &Progress{start: time.Now(), stop: make(chan struct{}), done: make(chan struct{})}
	p.Stage("Running")
	p.Rows(-1) // not every step has rows to count
	c.Progress = p
	go p.show(c.Client)
	return p
}

// end may be called more than once, and before the first step.
func (p *Progress) end() {
	if p == nil {
		return
	}
	select {
	case p.stop <- struct{}{}:
		<-p.done
	case <-p.done:
	}
}

func (p *Progress) show(client jupyter.Client) {
	defer close(p.done)
	select {
	case <-p.stop:
		return
	case <-time.After(progressDelay):
	}
	id := uuid.NewString()
	client.Display(id, p.line())
	for {
		select {
		case <-p.stop:
			client.Update(id, statusLine("Ran for "+display.Duration(time.Since(p.start))))
			return
		case <-time.After(progressInterval):
			client.Update(id, p.line())
		}
	}
}

func (p *Progress) line() jupyter.Bundle {
	facts := []string{*p.stage.Load(), display.Duration(time.Since(p.start))}
	if rows := p.rows.Load(); rows >= 0 {
		facts = append(facts, display.Count(rows, "row")+" so far")
	}
	return statusLine(facts...)
}

func statusLine(facts ...string) jupyter.Bundle {
	var document display.Document
	document.Caption(facts...)
	return document.Bundle()
}

// PrintTiming does as psql does under \timing.
func (c *Cell) PrintTiming() {
	if c.Settings.Timing && c.timings.admit(c.Settings.Notices) {
		c.Print(fmt.Sprintf("Time: %.3f ms", time.Since(c.Progress.start).Seconds()*1000))
	}
}

// counting returns a store that tells p of each row that it passes on to store.
func (p *Progress) counting(store *frame.Store) provenance.Store {
	p.rows.CompareAndSwap(-1, 0)
	return countedStore{store, p}
}

type countedStore struct {
	*frame.Store
	progress *Progress
}

func (s countedStore) AppendRaw(values [][]byte) error {
	s.progress.rows.Add(1)
	return s.Store.AppendRaw(values)
}

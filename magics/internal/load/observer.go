package load

import (
	"fmt"

	"github.com/rowtrace/rowtrace/magics/internal/infer"
	"github.com/rowtrace/rowtrace/magics/internal/records"
)

const batchValues = 16 << 10

// observer shows values to their columns in the background, a batch at a time. That takes about as long as
// reading them, and the server waits for both.
type observer struct {
	filling, busy batch
	done          chan error // nil while no batch is being observed
}

type batch struct {
	text   []byte
	values []value
}

// value holds no pointer, so that it costs the garbage collector nothing.
type value struct {
	line   int64
	end    int32 // in the batch's text
	column int16
	kind   records.Kind
}

func (o *observer) add(columns []*infer.Column, places []int, line int64, cells []records.Cell) error {
	b := &o.filling
	for i, cell := range cells {
		if cell.Kind != records.Null {
			b.text = append(b.text, cell.Text...)
			b.values = append(b.values, value{line, int32(len(b.text)), int16(places[i]), cell.Kind})
		}
	}
	if len(b.values) < batchValues && len(b.text) < 64*batchValues {
		return nil
	}
	return o.send(columns)
}

func (o *observer) send(columns []*infer.Column) error {
	if err := o.wait(); err != nil {
		return err
	}
	o.busy, o.filling = o.filling, batch{o.busy.text[:0], o.busy.values[:0]}
	b := o.busy
	o.done = inBackground(func() error {
		start := int32(0)
		for _, v := range b.values {
			columns[v.column].Observe(v.line, records.Cell{Text: b.text[start:v.end], Kind: v.kind})
			start = v.end
		}
		return nil
	})
	return nil
}

func (o *observer) wait() (err error) {
	if o.done != nil {
		err, o.done = <-o.done, nil
	}
	return err
}

// finish returns once the columns have seen every value.
func (o *observer) finish(columns []*infer.Column) error {
	if err := o.send(columns); err != nil {
		return err
	}
	return o.wait()
}

// inBackground turns a panic into an error, since outside the cell's own goroutine it would end the kernel.
func inBackground(work func() error) chan error {
	done := make(chan error, 1)
	go func() {
		defer func() {
			if fault := recover(); fault != nil {
				done <- fmt.Errorf("rowtrace has a bug: %v", fault)
			}
		}()
		done <- work()
	}()
	return done
}

// Package kerneltest runs cells in a kernel, without Jupyter, and records their output.
// The package that uses it calls pgtest.Main.
package kerneltest

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
)

// Notebook is a kernel under test.
type Notebook struct {
	Kernel *kernel.Kernel
	// URL leads to the notebook's database, if New made one.
	URL string
	// Passwords are typed at the prompts, in order. With none left, the client takes no input.
	Passwords []string

	t     testing.TB
	count int
}

// New starts a kernel on an empty database of its own.
func New(t testing.TB, magics kernel.Magics) *Notebook {
	t.Helper()
	url := pgtest.Database(t)
	notebook := Unconnected(t, magics)
	notebook.URL = url
	notebook.Must("%connect " + url)
	return notebook
}

// Unconnected starts a kernel as Jupyter would.
func Unconnected(t testing.TB, magics kernel.Magics) *Notebook {
	k := kernel.New(magics, "test")
	t.Cleanup(k.Close)
	return &Notebook{Kernel: k, t: t}
}

// Run runs a cell, which may fail.
func (n *Notebook) Run(code string) *Output { return n.RunContext(n.t.Context(), code) }

// RunContext runs a cell that the context interrupts.
func (n *Notebook) RunContext(ctx context.Context, code string) *Output {
	n.count++
	output := &Output{notebook: n, code: code}
	output.Failure = n.Kernel.Execute(ctx, jupyter.Execution{Code: code, Count: n.count, Client: recorder{output}})
	return output
}

// Must runs a cell that must succeed.
func (n *Notebook) Must(code string) *Output {
	n.t.Helper()
	output := n.Run(code)
	if output.Failure != nil {
		n.t.Fatalf("%.200s\nfailed with %s: %s", code, output.Failure.Name, output.Failure.Value)
	}
	return output
}

// Fails runs a cell that must end with the named error, and whose output must hold the phrases.
func (n *Notebook) Fails(code, name string, phrases ...string) *Output {
	n.t.Helper()
	return n.Run(code).Failed(name).Has(phrases...)
}

// Output is what a cell showed.
type Output struct {
	Streams string
	// Bundles are the outputs as they were left. Updates are all the updates that were sent.
	Bundles, Updates []jupyter.Bundle
	Prompts          []string
	Failure          *jupyter.Failure

	notebook *Notebook
	code     string
	mutex    sync.Mutex
	ids      map[string]int
}

// Text is all the plain text: streams, outputs and the error.
func (o *Output) Text() string {
	text := o.Streams + o.join("text/plain")
	if o.Failure != nil {
		text += o.Failure.Name + ": " + o.Failure.Value
	}
	return text
}

// HTML is all the HTML.
func (o *Output) HTML() string { return o.join("text/html") }

func (o *Output) join(mime string) (all string) {
	for _, bundle := range o.Bundles {
		if text, ok := bundle[mime].(string); ok {
			all += text + "\n"
		}
	}
	return all
}

// Failed checks the error's name.
func (o *Output) Failed(name string) *Output {
	o.notebook.t.Helper()
	if o.Failure == nil || o.Failure.Name != name {
		o.notebook.t.Fatalf("%.200s\nshould fail with %s, but gave:\n%.2000s", o.code, name, o.Text())
	}
	return o
}

// Has checks that the text holds each phrase.
func (o *Output) Has(phrases ...string) *Output {
	o.notebook.t.Helper()
	return o.check(true, "lacks", phrases)
}

// Lacks checks that the text holds none of the phrases.
func (o *Output) Lacks(phrases ...string) *Output {
	o.notebook.t.Helper()
	return o.check(false, "should not hold", phrases)
}

func (o *Output) check(wanted bool, complaint string, phrases []string) *Output {
	o.notebook.t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(o.Text(), phrase) != wanted {
			o.notebook.t.Errorf("the output of %.200s\n%s %q:\n%.2000s", o.code, complaint, phrase, o.Text())
		}
	}
	return o
}

// Result has the fields of the machine-readable outputs, and of their tables.
type Result struct {
	Kind, Name, Frame, Strategy, Occurrence, Relation, SQL string
	Columns                                                []display.ColumnJSON
	Count                                                  int64 `json:"row_count"`
	Rows                                                   [][]*string
	Tables                                                 []Result
	Notes, Keys                                            []string
	Joins                                                  int
	View, Truncated                                        bool
}

// String writes the rows as "1,a;2,NULL".
func (r Result) String() string {
	var rows []string
	for _, row := range r.Rows {
		var values []string
		for _, value := range row {
			if value == nil {
				value = new("NULL")
			}
			values = append(values, *value)
		}
		rows = append(rows, strings.Join(values, ","))
	}
	return strings.Join(rows, ";")
}

// Decode reads the last machine-readable output.
func (o *Output) Decode(into any) {
	o.notebook.t.Helper()
	var last any
	for _, bundle := range o.Bundles {
		if data := bundle[display.MIME]; data != nil {
			last = data
		}
	}
	encoded, err := json.Marshal(last)
	if err != nil || last == nil || json.Unmarshal(encoded, into) != nil {
		o.notebook.t.Fatalf("%.200s\ngave no machine-readable output (%v):\n%.2000s", o.code, err, o.Text())
	}
}

// Result is the last machine-readable output.
func (o *Output) Result() (result Result) {
	o.notebook.t.Helper()
	o.Decode(&result)
	return result
}

// Rows checks the last result's rows, written as Result.String does. Of a provenance, it checks each table's.
func (o *Output) Rows(want ...string) *Output {
	o.notebook.t.Helper()
	tables := []Result{o.Result()}
	if tables[0].Kind == "provenance" {
		tables = tables[0].Tables
	}
	if got := fmt.Sprintf("%q", tables); got != fmt.Sprintf("%q", want) {
		o.notebook.t.Errorf("%.200s\ngave %.2000s, want %q", o.code, got, want)
	}
	return o
}

// recorder is the jupyter.Client that fills an Output.
type recorder struct{ output *Output }

func (r recorder) Stream(_, text string) {
	r.output.mutex.Lock()
	defer r.output.mutex.Unlock()
	r.output.Streams += text
}

func (r recorder) Result(bundle jupyter.Bundle) { r.Display("", bundle) }

func (r recorder) Display(id string, bundle jupyter.Bundle) {
	r.output.mutex.Lock()
	defer r.output.mutex.Unlock()
	if r.output.ids == nil {
		r.output.ids = map[string]int{}
	}
	r.output.ids[id] = len(r.output.Bundles)
	r.output.Bundles = append(r.output.Bundles, bundle)
}

func (r recorder) Update(id string, bundle jupyter.Bundle) {
	r.output.mutex.Lock()
	defer r.output.mutex.Unlock()
	r.output.Updates = append(r.output.Updates, bundle)
	if place, found := r.output.ids[id]; found {
		r.output.Bundles[place] = bundle
	}
}

func (r recorder) Password(_ context.Context, prompt string) (string, error) {
	notebook := r.output.notebook
	if len(notebook.Passwords) == 0 {
		return "", jupyter.ErrNoInput
	}
	typed := notebook.Passwords[0]
	r.output.Prompts, notebook.Passwords = append(r.output.Prompts, prompt), notebook.Passwords[1:]
	return typed, nil
}

package client

import (
	"bytes"
	"encoding/json"
	"os"
	"time"

	"github.com/rowtrace/rowtrace/kernel/display"
)

// Result has the fields of the machine-readable outputs, and of their tables.
type Result struct {
	Name, Occurrence, Relation, SQL string
	RanSQL                          string `json:"ran_sql"`
	Columns                         []display.ColumnJSON
	Count                           int64 `json:"row_count"`
	Rows                            [][]*string
	Tables                          []Result
	Keys, Notes, Values             []string
	Joins                           int
	MS                              float64

	Summary, Verdict string
	Reasons          []struct{ Examples []struct{ Rows []string } }
	Touched          []int64
	ChangeCount      int64 `json:"change_count"`
}

// Reply is how a cell ended.
type Reply struct {
	// Elapsed runs from the request until the reply and every output have arrived.
	Elapsed time.Duration `json:"-"`
	// Unfinished runs until the first rows of an unfinished answer have arrived, or is 0 if none did.
	Unfinished time.Duration `json:"-"`
	// Result is the last machine-readable output.
	Result Result `json:"-"`
	// Failure names the cell's error, if any. It is "Interrupted" for a cell that passed its time limit.
	Failure string `json:"ename"`
	Reason  string `json:"evalue"`
}

// Execute runs a cell, and interrupts it at the limit.
func (k *Kernel) Execute(code string, limit time.Duration) (reply Reply, err error) {
	for _, socket := range k.sockets {
		if err := socket.SetDeadline(time.Now().Add(limit + patience)); err != nil {
			return reply, err
		}
	}
	defer time.AfterFunc(limit, func() { _ = k.process.Process.Signal(os.Interrupt) }).Stop()

	began := time.Now()
	id, err := k.send("execute_request", map[string]any{"code": code, "store_history": true, "stop_on_error": false})
	if err != nil {
		return reply, err
	}
	outputs, err := k.outputs(id, func(content []byte) {
		if reply.Unfinished == 0 && bytes.Contains(content, []byte(display.Unfinished)) {
			reply.Unfinished = time.Since(began)
		}
	})
	if err != nil {
		return reply, err
	}
	answer, err := receive(k.shell)
	if err != nil {
		return reply, err
	}
	reply.Elapsed = time.Since(began)

	for _, output := range outputs {
		var content struct{ Data map[string]json.RawMessage }
		if err := json.Unmarshal(output, &content); err != nil {
			return reply, err
		}
		if data := content.Data[display.MIME]; data != nil {
			reply.Result = Result{}
			if err := json.Unmarshal(data, &reply.Result); err != nil {
				return reply, err
			}
		}
	}
	err = json.Unmarshal(answer.content, &reply)
	return reply, err
}

// outputs gathers what a request published, undecoded, until the kernel is idle.
func (k *Kernel) outputs(id string, arrived func([]byte)) (contents [][]byte, err error) {
	for {
		switch m, err := receive(k.iopub); {
		case err != nil:
			return nil, err
		case m.parent.ID != id:
		case m.header.Kind != "status":
			arrived(m.content)
			contents = append(contents, m.content)
		case bytes.Contains(m.content, []byte(`"idle"`)):
			return contents, nil
		}
	}
}

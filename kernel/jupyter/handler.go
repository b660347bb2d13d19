package jupyter

import "context"

// Handler is the language's side of a kernel. Its methods other than Info are called one at a time.
// Positions in code count bytes; the server converts from and to the protocol's code points.
type Handler interface {
	Info() Info
	// Execute runs a cell. The context ends when the user interrupts.
	Execute(ctx context.Context, execution Execution) *Failure
	// IsComplete reports whether a console should run the code or wait for another line.
	IsComplete(code string) bool
	Complete(ctx context.Context, code string, cursor int) Completion
	// Inspect returns nil if it has nothing to say.
	Inspect(ctx context.Context, code string, cursor int) Bundle
	// Redact removes secrets from code before it is echoed to other clients or kept as history.
	Redact(code string) string
}

// Evaluator is a Handler that can answer a request's user_expressions.
type Evaluator interface {
	Evaluate(ctx context.Context, expression Execution) (Bundle, *Failure)
}

// Info describes a kernel to its clients.
type Info struct {
	Implementation string
	Version        string
	Banner         string
	Language       map[string]any // the protocol's language_info
}

// Bundle is one output in several forms, by MIME type.
type Bundle map[string]any

// Execution is a request to run a cell.
type Execution struct {
	Code string
	// Count is the cell's execution count. It repeats for cells that store no history.
	Count  int
	Client Client
	// Silent marks a request that a program makes on its own account. Its outputs are not shown.
	Silent bool
}

// Client is whoever asked for a cell to be run. Its methods may be called from any goroutine.
type Client interface {
	// Stream writes to "stdout" or "stderr".
	Stream(name, text string)
	// Result shows the value of the cell.
	Result(Bundle)
	// Display shows an output. If id is not empty, Update can replace it.
	Display(id string, bundle Bundle)
	Update(id string, bundle Bundle)
	// Password asks for hidden input. The error is ErrNoInput if the client takes none.
	Password(ctx context.Context, prompt string) (string, error)
}

// Failure is the error that ended a cell.
type Failure struct {
	Name      string   `json:"ename"`
	Value     string   `json:"evalue"`
	Traceback []string `json:"traceback"`
}

// Completion offers replacements for code[Start:End].
type Completion struct {
	Matches    []Match
	Start, End int
}

// Match is one completion. Kind, such as "table", and Detail are shown beside it.
type Match struct{ Text, Kind, Detail string }

package magics

import (
	"context"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
)

// Complete offers the names of magics.
func (All) Complete(_ context.Context, _ *kernel.Kernel, code string, cursor int) jupyter.Completion {
	typed := strings.TrimLeft(code[strings.LastIndexByte(code[:cursor], '\n')+1:cursor], " \t")
	completion := jupyter.Completion{Start: cursor, End: cursor}
	for _, name := range names() {
		if typed != "" && strings.HasPrefix(name, typed) {
			completion.Start = cursor - len(typed)
			completion.Matches = append(completion.Matches, jupyter.Match{Text: name, Kind: "magic", Detail: registry[name].summary})
		}
	}
	return completion
}

// Inspect gives the help of the magic on the cursor's line.
func (All) Inspect(_ context.Context, _ *kernel.Kernel, code string, cursor int) jupyter.Bundle {
	name, _ := splitName(strings.TrimSpace(code[strings.LastIndexByte(code[:cursor], '\n')+1:]))
	if m := registry[name]; m != nil {
		return m.help().Bundle()
	}
	return nil
}

package pipe

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// source is one table of an answer that was shown, with the question that finds it again.
type source struct {
	question provenance.Question
	table    provenance.Table
}

// whole asks again if the answer had only the first rows.
func (s source) whole(ctx context.Context, cell *kernel.Cell) (provenance.Table, error) {
	if s.table.Rows.Len() == s.table.Count {
		return s.table, nil
	}
	session, err := cell.Database.Session(ctx)
	if err != nil {
		return s.table, err
	}
	s.question.Limit = provenance.AllRows
	answer, err := session.Trace(ctx, s.question)
	if err != nil {
		return s.table, err
	}
	for _, table := range answer.Tables {
		if table.Occurrence == s.table.Occurrence && table.Count == s.table.Count {
			return table, nil
		}
	}
	return s.table, &provenance.Error{Kind: provenance.StaleFrame, Message: fmt.Sprintf(
		"The data has changed: %s no longer gives the %s that the answer showed. Ask again.", s.table.Occurrence, display.Count(s.table.Count, "row"))}
}

// exporting adds to the magics a way to export a source as if it were a frame.
type exporting struct {
	kernel.Magics
	sources []source
	wanted  *int
}

func (e *exporting) Run(ctx context.Context, cell *kernel.Cell, line string) error {
	if e.wanted == nil {
		return e.Magics.Run(ctx, cell, line)
	}
	if *e.wanted < 0 || *e.wanted >= len(e.sources) {
		return usage.Errorf("That answer is not from this connection.")
	}
	table, err := e.sources[*e.wanted].whole(ctx, cell)
	if err != nil {
		return err
	}
	name := "source_" + strings.ToLower(rand.Text())
	frame := table.Frame(name)
	cell.Frames.Name(frame, name)
	defer cell.Frames.Drop(frame)
	return e.Magics.Run(ctx, cell, "%export {{path}} frame="+name)
}

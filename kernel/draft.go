package kernel

import (
	"github.com/google/uuid"

	"github.com/rowtrace/rowtrace/kernel/display"
)

// Draft is an output that may be shown before it is finished. The caller defers Withdraw.
type Draft struct {
	cell *Cell
	// id is empty while nothing unfinished is on the screen.
	id string
}

// NewDraft starts an output, and shows nothing yet.
func (c *Cell) NewDraft() *Draft { return &Draft{cell: c} }

// Show shows an unfinished form, in place of any earlier one.
func (d *Draft) Show(document *display.Document) {
	if d.id != "" {
		d.cell.Client.Update(d.id, document.Bundle())
		return
	}
	d.id = uuid.NewString()
	d.cell.Client.Display(d.id, document.Bundle())
}

// Finish shows the final form.
func (d *Draft) Finish(document *display.Document) {
	if d.id == "" {
		d.cell.Show(document)
		return
	}
	d.Show(document)
	d.id = ""
}

// Withdraw takes back an unfinished form, if one is still shown.
func (d *Draft) Withdraw() {
	if d.id != "" {
		d.Finish(display.Withdrawn())
	}
}

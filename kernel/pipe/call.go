package pipe

import (
	"context"
	"encoding/json"

	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/provenance"
)

// call is a cell that is running, and the jupyter.Client that takes its outputs.
type call struct {
	request
	server    *server
	ctx       context.Context
	cancel    context.CancelFunc
	passwords chan *string
	// sources numbers the tables of the answer that is about to be shown.
	sources []int
}

func (c *call) Stream(name, text string) {
	c.server.send(message{"type": "stream", "id": c.ID, "name": name, "text": text})
}

func (c *call) Result(bundle jupyter.Bundle) { c.Display("", bundle) }

func (c *call) Display(id string, bundle jupyter.Bundle) {
	output := message{"type": "display", "id": c.ID, "display_id": id, "data": bundle}
	if data := bundle[display.MIME]; data != nil {
		output["frame"], output["sources"], c.sources = c.lastingName(data), c.sources, nil
	}
	c.server.send(output)
}

// lastingName names the frame that an output shows, in a way that a later %%frame cannot give to another.
func (c *call) lastingName(data any) string {
	var shown struct{ Kind, Name string }
	encoded, _ := json.Marshal(data)
	if json.Unmarshal(encoded, &shown) != nil || shown.Kind != "frame" {
		return ""
	}
	return c.server.kernel.Frames.LastingName(shown.Name)
}

func (c *call) Update(id string, bundle jupyter.Bundle) {
	c.server.send(message{"type": "update", "id": c.ID, "display_id": id, "data": bundle})
}

func (c *call) Password(ctx context.Context, prompt string) (string, error) {
	c.server.send(message{"type": "password", "id": c.ID, "prompt": prompt})
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case password := <-c.passwords:
		if password == nil {
			return "", jupyter.ErrNoInput
		}
		return *password, nil
	}
}

// KeepAnswer is called by %provenance before it shows an answer.
func (c *call) KeepAnswer(question provenance.Question, answer *provenance.Answer) {
	magics := c.server.magics
	for _, table := range answer.Tables {
		if len(answer.Tables) > 1 {
			question.Tables = []string{table.Occurrence}
		}
		c.sources, magics.sources = append(c.sources, len(magics.sources)), append(magics.sources, source{question, table})
	}
}

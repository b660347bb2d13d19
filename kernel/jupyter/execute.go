package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"
)

// ErrNoInput says that the client cannot be asked for input.
var ErrNoInput = errors.New("this client takes no input")

func (s *Server) execute(ctx context.Context, r request) (object, error) {
	content := struct {
		Code         *string
		Silent       bool
		StoreHistory bool              `json:"store_history"`
		AllowStdin   bool              `json:"allow_stdin"`
		StopOnError  bool              `json:"stop_on_error"`
		Expressions  map[string]string `json:"user_expressions"`
	}{StoreHistory: true, StopOnError: true}
	if err := json.Unmarshal(r.content, &content); err != nil {
		return nil, err
	}
	if content.Code == nil {
		return nil, errors.New("it has no code")
	}
	client := &client{server: s, request: r, silent: content.Silent, takesInput: content.AllowStdin}
	redacted := s.handler.Redact(*content.Code)
	if content.StoreHistory && !content.Silent {
		s.count++
		s.history.add(s.count, redacted)
	}
	client.count = s.count
	client.publish("execute_input", object{"code": redacted, "execution_count": s.count})

	var reply object
	if failure := s.handler.Execute(ctx, Execution{Code: *content.Code, Count: s.count, Client: client, Silent: content.Silent}); failure != nil {
		client.publish("error", failure)
		reply = failureReply(failure)
		if content.StopOnError && !content.Silent {
			s.doomWaiting()
		}
	} else {
		reply = object{"payload": []object{}, "user_expressions": s.evaluate(ctx, r, content.Expressions)}
	}
	reply["execution_count"] = s.count
	return reply, nil
}

// evaluate answers each of a request's user_expressions, whatever becomes of the others.
func (s *Server) evaluate(ctx context.Context, r request, expressions map[string]string) object {
	answers := object{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		var value Bundle
		failure := &Failure{Name: "UsageError", Value: "This kernel evaluates no expressions."}
		if evaluator, ok := s.handler.(Evaluator); ok {
			quiet := &client{server: s, request: r, silent: true}
			value, failure = evaluator.Evaluate(ctx, Execution{Code: expressions[name], Count: s.count, Client: quiet, Silent: true})
		}
		if failure != nil {
			answers[name] = failureReply(failure)
		} else {
			answers[name] = object{"status": "ok", "data": value, "metadata": object{}}
		}
	}
	return answers
}

// doomWaiting collects the rest of a "Run All", which may still be arriving when a quick cell fails.
// It comes before the reply, so that what a client sends after seeing the reply does run.
func (s *Server) doomWaiting() {
	const quiet = 50 * time.Millisecond
	for giveUp := time.After(2 * time.Second); ; {
		select {
		case next := <-s.waiting:
			s.doomed = append(s.doomed, next)
		case <-time.After(quiet):
			return
		case <-giveUp:
			return
		}
	}
}

// client is the Client of one execute request.
type client struct {
	server             *Server
	request            request
	count              int
	silent, takesInput bool
}

func (c *client) publish(kind string, content any) {
	if !c.silent {
		c.server.publish(c.request.header, kind, content)
	}
}

func (c *client) Stream(name, text string) { c.publish("stream", object{"name": name, "text": text}) }

func (c *client) Result(bundle Bundle) {
	c.publish("execute_result", object{"data": bundle, "metadata": object{}, "execution_count": c.count})
}

func (c *client) Display(id string, bundle Bundle) { c.display("display_data", id, bundle) }

func (c *client) Update(id string, bundle Bundle) { c.display("update_display_data", id, bundle) }

func (c *client) display(kind, id string, bundle Bundle) {
	transient := object{}
	if id != "" {
		transient["display_id"] = id
	}
	c.publish(kind, object{"data": bundle, "metadata": object{}, "transient": transient})
}

func (c *client) Password(ctx context.Context, prompt string) (string, error) {
	select {
	case <-c.server.inputs: // a late answer to an earlier question
	default:
	}
	if !c.takesInput || !c.ask(prompt) {
		return "", ErrNoInput
	}
	for {
		select {
		case <-ctx.Done():
			return "", ctx.Err()
		case answer := <-c.server.inputs:
			var content struct{ Value string }
			if answer.kind == "input_reply" && json.Unmarshal(answer.content, &content) == nil {
				return content.Value, nil
			}
		}
	}
}

// ask allows a second for the client's stdin channel, which may connect after its shell channel.
func (c *client) ask(prompt string) bool {
	question := c.server.codec.encode(c.request.route, "input_request", c.request.header, object{"prompt": prompt, "password": true})
	for range 50 {
		if c.server.stdin.SendTo(c.request.peer.Identity, question) {
			return true
		}
		time.Sleep(20 * time.Millisecond)
	}
	return false
}

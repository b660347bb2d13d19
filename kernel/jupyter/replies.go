package jupyter

import (
	"context"
	"encoding/json"
	"strings"
	"unicode/utf8"
)

// reply answers on the connection that asked or, if that has gone, on the one that took over its identity.
func (s *Server) reply(r request, content object) {
	if content["status"] == nil {
		content["status"] = "ok"
	}
	socket := s.shell
	if r.control {
		socket = s.control
	}
	frames := s.codec.encode(r.route, strings.TrimSuffix(r.kind, "_request")+"_reply", r.header, content)
	if !r.peer.Send(frames) {
		socket.SendTo(r.peer.Identity, frames)
	}
}

func failureReply(failure *Failure) object {
	traceback := failure.Traceback
	if traceback == nil {
		traceback = []string{failure.Name + ": " + failure.Value}
	}
	return object{"status": "error", "ename": failure.Name, "evalue": failure.Value, "traceback": traceback}
}

// anyChannelReply answers the requests that need not wait for a running cell.
func (s *Server) anyChannelReply(r request) (object, error) {
	switch r.kind {
	case "kernel_info_request":
		info := s.handler.Info()
		return object{
			"protocol_version": protocolVersion, "implementation": info.Implementation, "implementation_version": info.Version,
			"language_info": info.Language, "banner": info.Banner, "help_links": []object{}, "debugger": false,
		}, nil
	case "interrupt_request":
		s.Interrupt()
		return object{}, nil
	case "shutdown_request":
		var content struct{ Restart bool }
		if err := json.Unmarshal(r.content, &content); err != nil {
			return nil, err
		}
		s.publish(r.header, "shutdown_reply", object{"status": "ok", "restart": content.Restart})
		s.stop()
		return object{"restart": content.Restart}, nil
	}
	return nil, nil
}

func (s *Server) shellReply(ctx context.Context, r request) (object, error) {
	switch r.kind {
	case "execute_request":
		return s.execute(ctx, r)
	case "is_complete_request", "complete_request", "inspect_request":
		return s.assist(ctx, r)
	case "history_request":
		return s.history.reply(r.content)
	case "comm_info_request":
		return object{"comms": object{}}, nil
	case "comm_open": // there are no comm targets
		var content struct {
			ID string `json:"comm_id"`
		}
		if json.Unmarshal(r.content, &content) == nil {
			s.publish(r.header, "comm_close", object{"comm_id": content.ID, "data": object{}})
		}
		return nil, nil
	}
	return s.anyChannelReply(r)
}

func (s *Server) assist(ctx context.Context, r request) (object, error) {
	var content struct {
		Code   string
		Cursor *int `json:"cursor_pos"`
	}
	if err := json.Unmarshal(r.content, &content); err != nil {
		return nil, err
	}
	code, cursor := content.Code, len(content.Code)
	if content.Cursor != nil {
		cursor = byteOffset(code, *content.Cursor)
	}
	switch r.kind {
	case "complete_request":
		return completionReply(code, s.handler.Complete(ctx, code, cursor)), nil
	case "inspect_request":
		if found := s.handler.Inspect(ctx, code, cursor); found != nil {
			return object{"found": true, "data": found, "metadata": object{}}, nil
		}
		return object{"found": false, "data": object{}, "metadata": object{}}, nil
	}
	if s.handler.IsComplete(code) {
		return object{"status": "complete"}, nil
	}
	return object{"status": "incomplete", "indent": ""}, nil
}

func completionReply(code string, completion Completion) object {
	start, end := utf8.RuneCountInString(code[:completion.Start]), utf8.RuneCountInString(code[:completion.End])
	texts, kinds := []string{}, []object{}
	for _, match := range completion.Matches {
		texts = append(texts, match.Text)
		kinds = append(kinds, object{"start": start, "end": end, "text": match.Text, "type": match.Kind, "signature": match.Detail})
	}
	return object{"matches": texts, "cursor_start": start, "cursor_end": end, "metadata": object{"_jupyter_types_experimental": kinds}}
}

func byteOffset(text string, codePoints int) int {
	for offset := range text {
		if codePoints <= 0 {
			return offset
		}
		codePoints--
	}
	return len(text)
}

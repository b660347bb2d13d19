package kernel

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/mattn/go-runewidth"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/provenance"
)

// failure words the error that ended a step. Loss is what went with the connection, if it went.
func (c *Cell) failure(ctx context.Context, step cell.Step, err error, loss string) *jupyter.Failure {
	name, message := "InternalError", err.Error()
	refusal, refused := errors.AsType[*pgconn.PgError](err)
	if refused {
		name, message = "SQLError", c.describeRefusal(refusal, step)
	}
	_, unconnected := errors.AsType[*database.ConnectionError](err)
	own, isOwn := errors.AsType[*provenance.Error](err)
	switch {
	case errors.Is(err, errBug):
	case ctx.Err() != nil && loss != "":
		name, message = "Interrupted", "The server did not stop when asked, so the connection was closed."
	case ctx.Err() != nil:
		name, message = "Interrupted", "Stopped at your request."
	case isOwn:
		name, message = string(own.Kind), err.Error()
	case loss != "":
		name, message = "ConnectionError", "The connection was lost: "+message
	case unconnected, refused && isConnectionState(refusal.Code):
		name = "ConnectionError"
	}
	for _, more := range []string{loss, c.transactionReminder()} {
		if more != "" {
			message += "\n" + more
		}
	}
	message = bounded(c.scrub(message))
	return &jupyter.Failure{Name: name, Value: message, Traceback: strings.Split("\x1b[1m"+name+"\x1b[0m: "+message, "\n")}
}

func bounded(text string) string {
	const most = 200
	lines := strings.SplitN(text, "\n", most+1)
	if len(lines) > most {
		lines[most] = "…"
	}
	for i, line := range lines {
		lines[i] = display.Line(line)
	}
	return strings.Join(lines, "\n")
}

// isConnectionState leaves out 08P01, which on a live connection means a $1 with no value.
func isConnectionState(code string) bool {
	return strings.HasPrefix(code, "08") && code != "08P01" || code >= "57P01" && code <= "57P03"
}

func (c *Cell) describeRefusal(refusal *pgconn.PgError, step cell.Step) string {
	message := fmt.Sprintf("%s (SQLSTATE %s)", display.Line(refusal.Message), refusal.Code)
	if refusal.Position > 0 && !isCommand(step) {
		message += c.pointAt(step, int(refusal.Position))
	}
	return message + field("DETAIL", refusal.Detail) + field("HINT", refusal.Hint) + field("HINT", c.advise(refusal, step)) +
		field("QUERY", refusal.InternalQuery) + field("CONTEXT", refusal.Where)
}

var magicInStatement = regexp.MustCompile(`\n\s*%%?[a-z]+(\s|$)`)

// advise explains the errors whose cause is in how a notebook differs from the server's idea of a client.
func (c *Cell) advise(refusal *pgconn.PgError, step cell.Step) string {
	switch {
	case strings.HasPrefix(refusal.Code, "42") && magicInStatement.MatchString(step.Text):
		return "If the line with % is a magic, end the statement before it with a semicolon."
	case refusal.Code == "22021" && c.serverCountsBytes():
		return "This SQL_ASCII database holds text that is not UTF-8. Name its encoding, as in convert_from(convert(convert_to(name, 'SQL_ASCII'), 'LATIN1', 'UTF8'), 'UTF8')."
	}
	return ""
}

func (c *Cell) serverCountsBytes() bool {
	conn := c.Database.Open()
	return conn != nil && conn.ParameterStatus("server_encoding") == "SQL_ASCII"
}

// pointAt quotes the cell's line with a caret under a statement's character, counted from 1.
func (c *Cell) pointAt(step cell.Step, position int) string {
	const margin = 60
	if c.serverCountsBytes() {
		position = utf8.RuneCountInString(step.Text[:min(position-1, len(step.Text))]) + 1
	}
	code := []rune(secret.Mask(c.code))
	at := utf8.RuneCountInString(c.code[:step.Start]) + min(position-1, utf8.RuneCountInString(step.Text))
	before, after := string(code[:at]), string(code[at:])
	label := fmt.Sprintf("LINE %d: ", strings.Count(before, "\n")+1)
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	if runes := []rune(before); len(runes) > margin {
		before = "…" + string(runes[len(runes)-margin:])
	}
	flatten := strings.NewReplacer("\t", " ", "\r", "")
	before = label + display.Line(flatten.Replace(before))
	return "\n" + before + runewidth.Truncate(flatten.Replace(after), margin, "…") + "\n" + strings.Repeat(" ", runewidth.StringWidth(before)) + "^"
}

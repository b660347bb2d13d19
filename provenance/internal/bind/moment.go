package bind

import (
	"strconv"
	"strings"

	pg "github.com/pganalyze/pg_query_go/v5"

	"github.com/rowtrace/rowtrace/provenance/internal/rule"
)

const timestamptz = "timestamp with time zone"

// now is the frame's own now(), as the given type.
func (b *binder) now(typeName string) *rule.Expr {
	b.rewritten++
	e := rule.Typed(&b.moment.Now, timestamptz)
	if b.moment.Now == "" {
		e = rule.Call("now()")
	}
	if typeName == timestamptz {
		return e
	}
	return rule.CastTo(e, typeName)
}

var clockFunctions = []string{"now", "transaction_timestamp", "statement_timestamp", "age"}

// frozenCall returns the value that a call had when the frame was computed, or nil for other calls.
func (b *binder) frozenCall(names []string, args []*pg.Node, s *scope) *rule.Expr {
	name := names[len(names)-1]
	own := func(args ...*rule.Expr) bool {
		return b.resolve(lookup{find: b.catalog.Functions, names: names, path: s.text.Path, args: args, byType: true}).any(isOwn)
	}
	switch {
	case len(args) == 0 && own():
	case len(args) == 0 && (name == "now" || name == "transaction_timestamp"):
		return b.now(timestamptz)
	case len(args) == 0 && name == "statement_timestamp":
		// It was a few microseconds after now(): near enough to compare with, but not to match.
		e := b.now(timestamptz)
		if s.listing {
			e.Volatile = volatileCall(name)
		}
		return e
	case len(args) == 1 && name == "age":
		if arg := b.expr(args[0], s); !own(arg) && (arg.Op != rule.Ref || arg.Column.Type().Name != "xid") {
			return rule.Call("age(", b.now("date"), ", ", arg, ")")
		}
	}
	return nil
}

var clockTypes = map[string]string{"CURRENT_DATE": "date", "CURRENT_TIME": "timetz", "CURRENT_TIMESTAMP": "timestamptz",
	"LOCALTIME": "time", "LOCALTIMESTAMP": "timestamp"}

func (b *binder) valueFunction(node *pg.SQLValueFunction) *rule.Expr {
	keyword, rounded := strings.CutSuffix(strings.TrimPrefix(node.Op.String(), "SVFOP_"), "_N")
	if typeName := clockTypes[keyword]; rounded {
		return b.now(typeName + "(" + strconv.Itoa(int(node.Typmod)) + ")")
	} else if typeName != "" {
		return b.now(typeName)
	}
	switch keyword {
	case "CURRENT_ROLE", "CURRENT_USER", "USER":
		b.rewritten++
		return rule.Typed(&b.moment.User, "name")
	case "SESSION_USER":
		b.rewritten++
		return rule.Typed(&b.moment.SessionUser, "name")
	}
	return rule.Call(keyword)
}

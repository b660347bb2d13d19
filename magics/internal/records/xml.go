package records

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// xmlScanner gives each tag with the text before it. A sheet has tens of millions of tags, and encoding/xml
// allocates for every one.
type xmlScanner struct {
	*bufio.Scanner
	text, name, attributes []byte
	// <a> opens, </a> closes, and <a/> does both.
	opens, closes bool
	cdata         []byte
}

func newXMLScanner(from io.Reader) *xmlScanner {
	x := &xmlScanner{}
	x.Scanner = newScanner(from, x.split)
	return x
}

func (x *xmlScanner) split(data []byte, atEOF bool) (int, []byte, error) {
	start := 0
	if len(data) == 0 || data[0] != '<' {
		start = bytes.IndexByte(data, '<')
	}
	length := 0
	if start >= 0 {
		length = x.tag(data[start:])
	}
	switch {
	case length > 0:
		x.text = data[:start]
		return start + length, data[:start+length], nil
	case atEOF && start >= 0:
		return 0, nil, errors.New("it ends inside a tag")
	}
	return 0, nil, nil
}

// tag returns the length of the tag that data starts with, or 0 if it does not end there.
func (x *xmlScanner) tag(data []byte) int {
	x.name, x.cdata, x.opens, x.closes = nil, nil, false, false
	if len(data) > 1 && data[1] == '!' {
		return x.special(data)
	}
	from, to, at := 1, 0, 1
	for ; at < len(data) && data[at] != '>'; at++ {
		switch b := data[at]; {
		case b > ':':
		case b == '"' || b == '\'':
			for at++; at < len(data) && data[at] != b; {
				at++
			}
		case to != 0:
		case b == ':' || b == '/' && at == 1: // what counts is the name without its prefix
			from = at + 1
		case b <= ' ' || b == '/':
			to = at
		}
	}
	if at >= len(data) {
		return 0
	}
	if to == 0 {
		to = at
	}
	x.name, x.attributes = data[from:to], data[to:at]
	x.opens, x.closes = data[1] != '/', data[1] == '/' || data[at-1] == '/'
	return at + 1
}

func (x *xmlScanner) special(data []byte) int {
	const cdata = "<![CDATA["
	end := ">"
	if bytes.HasPrefix(data, []byte("<!--")) {
		end = "-->"
	} else if bytes.HasPrefix(data, []byte(cdata)) {
		end = "]]>"
	}
	at := bytes.Index(data, []byte(end))
	if at < 0 {
		return 0
	}
	if end == "]]>" {
		x.cdata = data[len(cdata):at]
	}
	return at + len(end)
}

// nextAttribute returns the current tag's attributes one by one, and then nil.
func (x *xmlScanner) nextAttribute() (name, value []byte) {
	rest, at := x.attributes, 0
	for at < len(rest) && rest[at] != '"' && rest[at] != '\'' {
		at++
	}
	end := at + 1
	for end < len(rest) && rest[end] != rest[at] {
		end++
	}
	if end >= len(rest) {
		return nil, nil
	}
	for name = rest[:at]; len(name) > 0 && name[0] <= ' '; {
		name = name[1:]
	}
	for len(name) > 0 && (name[len(name)-1] <= ' ' || name[len(name)-1] == '=') {
		name = name[:len(name)-1]
	}
	x.attributes = rest[end+1:]
	return name, rest[at+1 : end]
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// appendText adds the text before the current tag.
func (x *xmlScanner) appendText(out []byte) []byte {
	text := x.text
	if bytes.IndexByte(text, '\r') >= 0 { // XML reads each line end as LF
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	for {
		before, rest, found := bytes.Cut(text, []byte("&"))
		if out = append(out, before...); !found {
			return append(out, x.cdata...)
		}
		name, after, _ := bytes.Cut(rest, []byte(";"))
		r, known := entities[string(name)]
		if digits, numbered := bytes.CutPrefix(name, []byte("#")); numbered {
			base := 10
			if hex, isHex := bytes.CutPrefix(digits, []byte("x")); isHex {
				digits, base = hex, 16
			}
			code, err := strconv.ParseInt(string(digits), base, 32)
			r, known = rune(code), err == nil
		}
		if !known {
			r, after = '&', rest
		}
		out, text = utf8.AppendRune(out, r), after
	}
}

// content reads up to the end of the current element, and adds the text of its <v> or of its <t>s, but not of
// its guides to pronunciation. It also says whether there was such an element, and a formula.
func (x *xmlScanner) content(out []byte) (_ []byte, hasValue, hasFormula bool) {
	if x.closes {
		return out, false, false
	}
	inside, phonetic := false, false
	for depth := 1; depth > 0 && x.Scan(); {
		if inside {
			out = x.appendText(out)
		}
		switch string(x.name) {
		case "v", "t":
			inside, hasValue = !x.closes && !phonetic, true
		case "f":
			hasFormula = true
		case "rPh":
			phonetic = !x.closes
		}
		if x.opens && !x.closes {
			depth++
		} else if x.closes && !x.opens {
			depth--
		}
	}
	return unescapeControls(out), hasValue, hasFormula
}

// unescapeControls reads _x000D_ and the like, in which a workbook keeps the characters that XML cannot.
func unescapeControls(text []byte) []byte {
	if !bytes.Contains(text, []byte("_x")) {
		return text
	}
	code := func(at int) (rune, bool) {
		if at+7 > len(text) || text[at] != '_' || text[at+1] != 'x' || text[at+6] != '_' {
			return 0, false
		}
		value, err := strconv.ParseUint(string(text[at+2:at+6]), 16, 16)
		return rune(value), err == nil
	}
	var out []byte
	for at := 0; at < len(text); at++ {
		r, escaped := code(at)
		if !escaped {
			out = append(out, text[at])
			continue
		}
		if low, paired := code(at + 7); paired && utf16.IsSurrogate(r) {
			r, at = utf16.DecodeRune(r, low), at+7
		}
		out, at = utf8.AppendRune(out, r), at+6
	}
	return out
}

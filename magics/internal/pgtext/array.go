package pgtext

import (
	"encoding/hex"
	"strconv"
	"strings"
)

// Elements splits an array. Those of an array with several dimensions are arrays in turn, and nested is true.
// An array that does not start at 1 is not ok.
func Elements(text string) (elements []*string, nested, ok bool) {
	if len(text) < 2 || text[0] != '{' || text[len(text)-1] != '}' {
		return nil, false, false
	}
	nested, text = text[1] == '{', text[1:len(text)-1]
	for text != "" {
		end, depth, quoted := 0, 0, false
		for ; end < len(text) && (quoted || depth > 0 || text[end] != ','); end++ {
			switch b := text[end]; {
			case b == '\\':
				end++
			case b == '"':
				quoted = !quoted
			case b == '{' && !quoted:
				depth++
			case b == '}' && !quoted:
				depth--
			}
		}
		if quoted || end == 0 || end > len(text) {
			return nil, false, false
		}
		switch element := text[:end]; {
		case element == "NULL":
			elements = append(elements, nil)
		case element[0] == '"':
			elements = append(elements, new(unescaper.Replace(element[1:end-1])))
		default:
			elements = append(elements, &element)
		}
		text = text[min(end+1, len(text)):]
	}
	return elements, nested, true
}

var unescaper = strings.NewReplacer(`\\`, `\`, `\"`, `"`)

// AppendElement writes an array's element in quotes.
func AppendElement(out, text []byte) []byte {
	out = append(out, '"')
	for _, b := range text {
		if b == '"' || b == '\\' {
			out = append(out, '\\')
		}
		out = append(out, b)
	}
	return append(out, '"')
}

// Bytes reads a bytea.
func Bytes(text string) (data []byte, ok bool) {
	if digits, isHex := strings.CutPrefix(text, `\x`); isHex {
		data, err := hex.DecodeString(digits)
		return data, err == nil
	}
	for i := 0; i < len(text); i++ {
		b := text[i]
		if strings.HasPrefix(text[i:], `\\`) {
			i++
		} else if b == '\\' {
			octal, err := strconv.ParseUint(text[i+1:min(i+4, len(text))], 8, 8)
			if err != nil {
				return nil, false
			}
			b, i = byte(octal), i+3
		}
		data = append(data, b)
	}
	return data, true
}

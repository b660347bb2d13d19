// Package answer makes fingerprints of the answers to exercises, so that one can be checked without being shown.
// Notebooks keep their keys, so the key of an answer must never change.
package answer

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rowtrace/rowtrace/provenance"
)

// Key is the same for two answers that differ only in how they are written. A table's also has its size, as a hint.
type Key struct {
	IsTable       bool
	Rows, Columns int64
	digest        string
}

func (k Key) String() string {
	if k.IsTable {
		return fmt.Sprintf("%dx%d-%s", k.Rows, k.Columns, k.digest)
	}
	return k.digest
}

var keyPattern = regexp.MustCompile(`^(?:(\d{1,15})x(\d{1,4})-)?([0-9a-f]{12})$`)

// ParseKey reads what String wrote.
func ParseKey(text string) (Key, bool) {
	match := keyPattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		return Key{}, false
	}
	rows, _ := strconv.ParseInt(match[1], 10, 64) // 0 if there is none
	columns, _ := strconv.ParseInt(match[2], 10, 64)
	return Key{match[1] != "", rows, columns, match[3]}, true
}

func hash(text string) uint64 {
	sum := sha256.Sum256([]byte(text))
	return binary.BigEndian.Uint64(sum[:])
}

func digest(text string) string { return fmt.Sprintf("%016x", hash(text))[:12] }

// OfRows ignores the order of the rows, the names of the columns, and a number's trailing zeros.
func OfRows(frame *provenance.Frame) (Key, error) {
	var sum uint64
	err := frame.Rows.Scan(provenance.Range{To: frame.Rows.Len()}, func(row provenance.Row) error {
		values := make([]string, len(row))
		for i, value := range row {
			if value != nil && frame.Columns[i].Numeric {
				values[i] = strconv.Quote(number(*value))
			} else if value != nil {
				values[i] = strconv.Quote(*value)
			}
		}
		sum += hash(strings.Join(values, ","))
		return nil
	})
	return Key{true, frame.Rows.Len(), int64(len(frame.Columns)), digest(strconv.FormatUint(sum, 10))}, err
}

var numberPattern = regexp.MustCompile(`^(-?)(\d*\.?\d+)(?:/(\d+))?$`)

// number writes a decimal or a fraction in its lowest terms, and leaves other text as it is.
func number(text string) string {
	match := numberPattern.FindStringSubmatch(text)
	if match == nil {
		return text
	}
	value, _ := new(big.Rat).SetString(match[1] + match[2])
	if divisor, given := new(big.Rat).SetString(match[3]); given && divisor.Sign() == 0 {
		return text
	} else if given {
		value.Quo(value, divisor)
	}
	return value.RatString()
}

// typeable spells the signs of a polynomial as a keyboard has them.
var typeable = strings.NewReplacer("·", "*", "×", "*", "∸", "-", "−", "-", "²", "^2", "³", "^3", "⁴", "^4", "⁵", "^5")

// OfText ignores capitals, spaces, how a number is written, and the order of a list, a sum or a product.
func OfText(text string) Key {
	const longest = 2000
	if text = typeable.Replace(strings.ToLower(strings.Join(strings.Fields(text), ""))); len(text) <= longest {
		text = normal(text)
	}
	// Brackets round the whole answer say nothing.
	if inner, enclosed := inside(text); enclosed {
		text = inner
	}
	return Key{digest: digest(text)}
}

var powerPattern = regexp.MustCompile(`^([^^]+)\^([1-9])$`)

// normal sorts the parts of an expression, from the loosest separator down. A row's name, such as t(1,2), stays whole.
func normal(text string) string {
	for _, separator := range []byte{',', '+', '-', '*'} {
		parts := split(text, separator)
		if len(parts) == 1 || separator == '-' && parts[0] == "" {
			continue
		}
		var normals []string
		for _, part := range parts {
			if part = normal(part); separator == '*' {
				normals = append(normals, split(part, '*')...)
			} else {
				normals = append(normals, part)
			}
		}
		if separator != '-' {
			slices.Sort(normals)
		}
		return strings.Join(normals, string(separator))
	}
	if match := powerPattern.FindStringSubmatch(text); match != nil {
		return strings.Join(slices.Repeat([]string{match[1]}, int(match[2][0]-'0')), "*")
	}
	if inner, enclosed := inside(text); enclosed {
		return "(" + normal(inner) + ")"
	}
	return number(text)
}

// inside returns what one pair of brackets encloses, if that is all of the text.
func inside(text string) (inner string, enclosed bool) {
	depth := 0
	for i := range len(text) {
		if depth += nesting(text[i]); depth <= 0 && i < len(text)-1 {
			return "", false
		}
	}
	if len(text) < 2 || depth != 0 {
		return "", false
	}
	return text[1 : len(text)-1], true
}

func nesting(c byte) int { return strings.Count("([{", string(c)) - strings.Count(")]}", string(c)) }

// split cuts at a separator outside all brackets.
func split(text string, separator byte) (parts []string) {
	depth, start := 0, 0
	for i := range len(text) {
		if depth += nesting(text[i]); text[i] == separator && depth == 0 {
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return append(parts, text[start:])
}

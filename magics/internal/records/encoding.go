package records

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

const byteOrderMark = "\ufeff"

// markedEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by where its zero bytes fall.
func markedEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	mostly := func(side int) bool { return zeros[side] > len(start)/8 && zeros[side] > 4*zeros[1-side] }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func namedEncoding(name string) (encoding.Encoding, error) {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", ""), strings.ReplaceAll(name, "_", "-")} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
		if found, _ := ianaindex.IANA.Encoding(spelling); found != nil {
			return found, nil
		}
	}
	return nil, usage.Errorf("There is no encoding %q. Some are utf-8, utf-16, windows-1250, windows-1251, "+
		"windows-1252, cp850, macintosh, shift_jis and gbk.", name)
}

func (f *File) chooseEncoding(ctx context.Context, start []byte, name string) (found findings, err error) {
	f.encoding = markedEncoding(start)
	declared := bytes.HasPrefix(start, []byte(byteOrderMark))
	if name != "" {
		named, err := namedEncoding(name)
		if err != nil {
			return found, err
		}
		// What the file says of itself outranks the option.
		if f.encoding == nil && !declared && named != unicode.UTF8 {
			f.encoding = named
		}
		declared = true
	}
	found, err = f.survey(ctx)
	switch {
	case err != nil || found.firstBad == nil:
		return found, err
	case declared || f.encoding != nil || found.goodWords > len(found.badWords):
		return found, usage.Errorf("Line %d has bytes that are not valid in the encoding of the rest of the file, in %q. "+
			"Mend the line, or name the right encoding with encoding=.", found.line, found.firstBad)
	}
	page := guessCodePage(found.badWords)
	if page == nil {
		return found, usage.Errorf("The file is not UTF-8, and its encoding is not clear. Line %d has a word that reads\n%s"+
			"Add the right one, or another such as encoding=cp850.", found.line, readings(found.firstBad))
	}
	f.encoding = page.charmap
	f.note("Read as %s, so line %d has %q. If that is wrong, load it again with encoding=.",
		page.name, found.line, decode(page.charmap, found.firstBad))
	return found, nil
}

func decode(from encoding.Encoding, text []byte) string {
	decoded, _ := from.NewDecoder().Bytes(text) // decoders replace what they cannot read
	return string(decoded)
}

func readings(word []byte) string {
	var list strings.Builder
	for _, name := range []string{"windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "macintosh", "shift_jis", "gbk"} {
		from, _ := namedEncoding(name)
		fmt.Fprintf(&list, "  %q with encoding=%s\n", decode(from, word), name)
	}
	return list.String()
}

// findings are what a whole file shows of its encoding.
type findings struct {
	badWords  [][]byte // a sample of the words that do not decode
	goodWords int      // words beyond ASCII that do
	firstBad  []byte
	line      int64 // of firstBad
	backslashes
}

const enoughWords = 2000

// survey reads to the end, because the first accent may be on the last line.
func (f *File) survey(ctx context.Context) (findings, error) {
	found := findings{line: 1}
	valid := utf8.Valid
	if f.encoding != nil {
		valid = func(text []byte) bool { return !bytes.Contains(text, []byte("\ufffd")) }
	}
	blocks := newScanner(f.text(ctx), splitBlocks)
	for blocks.Scan() {
		block := blocks.Bytes()
		if found.look(block); len(found.badWords) >= enoughWords {
			continue
		}
		if found.firstBad == nil && valid(block) {
			found.line += countLines(block)
			if found.goodWords < 4*enoughWords && utf8.RuneCount(block) < len(block) {
				found.goodWords += enoughWords
			}
			continue
		}
		found.addWords(block, valid)
	}
	return found, scanError(blocks, found.line)
}

func (found *findings) addWords(block []byte, valid func([]byte) bool) {
	for start := 0; start < len(block); start++ {
		end, ascii := start, true
		for ; end < len(block) && (block[end] >= utf8.RuneSelf || isASCIILetter(rune(block[end]))); end++ {
			ascii = ascii && block[end] < utf8.RuneSelf
		}
		switch word := block[start:end]; {
		case ascii:
		case valid(word):
			found.goodWords++
		default:
			word = bytes.Clone(word[:min(len(word), 60)])
			if found.firstBad == nil {
				found.firstBad = word
				found.line += countLines(block[:start])
			}
			found.badWords = append(found.badWords, word)
		}
		start = end
	}
}

func isASCIILetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

// countLines counts the line ends in text, be they LF, CRLF or CR.
func countLines(text []byte) int64 {
	count := bytes.Count(text, []byte("\n"))
	if returns := bytes.Count(text, []byte("\r")); returns > 0 {
		count += returns - bytes.Count(text, []byte("\r\n"))
	}
	return int64(count)
}

// splitBlocks is a bufio.SplitFunc that gives as many whole lines as there are, or else whole words.
func splitBlocks(data []byte, atEOF bool) (int, []byte, error) {
	end := len(data)
	if !atEOF {
		end = bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1
	}
	if end == 0 && len(data) >= sniffBytes { // JSON may be all on one line
		end = bytes.LastIndexAny(data, " ,") + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

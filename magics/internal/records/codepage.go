package records

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// codePage is a Windows code page, with the letters beyond ASCII of each language that is written in it.
type codePage struct {
	name      string
	charmap   *charmap.Charmap
	latin     bool
	alphabets []string
}

const turkish = 2

var codePages = []codePage{
	{"windows-1252", charmap.Windows1252, true, []string{
		"äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúüªº", "áàâãçéêíóôõúüªº", "àèéìòù", "åäöéšž", "æøåé", "áðéíóúýþæö", "àçèéíïòóúü",
	}},
	{"windows-1250", charmap.Windows1250, true, []string{
		"ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "čćđšž", "ăâîşţ", "äöüß",
	}},
	turkish: {"windows-1254", charmap.Windows1254, true, []string{"âçğıîöşüû"}},
	{"windows-1251", charmap.Windows1251, false, []string{"абвгдеёжзийклмнопрстуфхцчшщъыьэюяєіїґўђјљњћџ"}},
	{"windows-1253", charmap.Windows1253, false, []string{"αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ"}},
}

// guessCodePage returns the code page in which the most words are spelt with one language's letters,
// or nil if none stands out. Western European, by far the commonest, wins a tie.
func guessCodePage(words [][]byte) *codePage {
	scores := make([]int, len(codePages))
	for i, page := range codePages {
		for _, word := range words {
			if page.spells(decode(page.charmap, word)) {
				scores[i]++
			}
		}
	}
	top := slices.Max(scores)
	best := slices.Index(scores, top)
	if top*10 < len(words)*9 || best > 0 && slices.Contains(scores[best+1:], top) {
		return nil
	}
	// Much Turkish can be spelt in Icelandic, and Western European has no claim to that tie.
	if best == 0 && scores[turkish] == top && strings.ContainsAny(decode(charmap.Windows1254, bytes.Join(words, nil)), "ğĞıİşŞ") {
		return nil
	}
	return &codePages[best]
}

const (
	joiners     = "’´–—\u00a0…·®™°×"
	punctuation = joiners + "‘“”„«»€£¥¢§©¿¡²³½¼¾±µ•№"
)

func (page codePage) spells(text string) bool {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(joiners, r) }) {
		if !page.spellsWord(strings.Trim(word, punctuation)) {
			return false
		}
	}
	return true
}

func (page codePage) spellsWord(word string) bool {
	var foreign []rune
	var previous rune
	ascii := 0
	for _, r := range word {
		if r < utf8.RuneSelf {
			ascii++
		} else {
			foreign = append(foreign, unicode.ToLower(r))
		}
		if previous == 'ς' || r >= utf8.RuneSelf && unicode.IsUpper(r) && unicode.IsLower(previous) {
			return false
		}
		previous = r
	}
	if len(foreign) == 0 {
		return true
	}
	if page.latin && ascii == 0 && len(foreign) > 2 || !page.latin && ascii > 0 {
		return false
	}
	return slices.ContainsFunc(page.alphabets, func(alphabet string) bool {
		return strings.Trim(string(foreign), alphabet+"i") == "" // Turkish İ lowers to i
	})
}

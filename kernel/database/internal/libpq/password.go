package libpq

import (
	"cmp"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/xdg-go/stringprep"
	"golang.org/x/text/unicode/norm"
)

// passfileLine has the host, port, database, user and password.
var passfileLine = regexp.MustCompile(`^` + strings.Repeat(`((?:[^:\\]|\\.)*):`, 4) + `((?:[^:\\]|\\.?)*)`)

// password returns the one for a host, from the settings or else the password file.
func (s *Settings) password(h host) string {
	if password := s.values["password"]; password != "" {
		return password
	}
	path := s.values["passfile"]
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	if info.Mode()&0o077 != 0 {
		s.warn("The password file %s is not used, because others have access to it. Run: chmod 600 %[1]s", path)
		return ""
	}
	content, _ := os.ReadFile(path) // as in psql, an unreadable one has no passwords
	name := cmp.Or(h.name, h.address)
	if name == defaultSocketFolder() {
		name = "localhost"
	}
	return findPassword(string(content), name, strconv.Itoa(h.port), s.values["dbname"], s.User())
}

func findPassword(content string, wanted ...string) string {
lines:
	for line := range strings.Lines(content) {
		fields := passfileLine.FindStringSubmatch(strings.TrimRight(line, "\r\n"))
		if fields == nil || line[0] == '#' {
			continue
		}
		for i, value := range wanted {
			if field := fields[i+1]; field != "*" && unescape(field) != value {
				continue lines
			}
		}
		return unescape(fields[5])
	}
	return ""
}

// forSCRAM applies SASLprep (RFC 4013) as the server did when it stored the password: it looks for
// prohibited characters before normalizing, and leaves a password that has any as it is.
func forSCRAM(password string) string {
	profile := stringprep.SASLprep
	profile.Normalize = false
	spaced := strings.Map(func(r rune) rune {
		if stringprep.TableC1_2.Contains(r) {
			return ' '
		}
		return r
	}, password)
	mapped, err := profile.Prepare(spaced)
	if err != nil || mapped == "" {
		return password
	}
	return norm.NFKC.String(mapped)
}

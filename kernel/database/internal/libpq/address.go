package libpq

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
)

var (
	// scheme also takes SQLAlchemy's and JDBC's spellings.
	scheme = regexp.MustCompile(`^(?:jdbc:)?postgres(?:ql)?(?:\+\w+)?://`)
	// urlParts are the user, the password, the hosts, the database and the parameters.
	urlParts    = regexp.MustCompile(`(?s)^(?:([^:@/]*)(?::([^@/]*))?@)?([^/?]*)(?:/([^?]*))?(?:\?(.*))?$`)
	hostAndPort = regexp.MustCompile(`^(?:\[([^\]]+)\]|([^:\[][^:]*))?(?::(.*))?$`)
	pair        = regexp.MustCompile(`(?s)^([^\s=]+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|((?:[^'\s\\]|\\.)(?:[^\s\\]|\\.)*)|$)`)
	escaped     = regexp.MustCompile(`(?s)\\(.)`)
)

// parseAddress reads a URL, or key=value pairs.
func parseAddress(address string) (map[string]string, error) {
	parse := parsePairs
	if scheme.MatchString(address) {
		parse = parseURL
	}
	values, hasNUL := map[string]string{}, false
	err := parse(scheme.ReplaceAllString(address, ""), func(name, value string) {
		name, value = canonical(name, value)
		values[name], hasNUL = value, hasNUL || strings.ContainsRune(name+value, 0)
	})
	if hasNUL {
		return nil, errors.New("it holds a NUL character")
	}
	return values, err
}

func parsePairs(text string, set func(name, value string)) error {
	for text = strings.TrimSpace(text); text != ""; {
		match := pair.FindStringSubmatch(text)
		if match == nil {
			return errors.New("it has a word with no = after it, or a quote that does not end")
		}
		set(match[1], unescape(match[2]+match[3]))
		text = strings.TrimSpace(text[len(match[0]):])
	}
	return nil
}

func unescape(text string) string { return escaped.ReplaceAllString(text, "$1") }

func parseURL(text string, set func(name, value string)) (err error) {
	decode := func(encoded string) string {
		decoded, invalid := url.PathUnescape(strings.Trim(encoded, " "))
		if invalid != nil || strings.Contains(strings.Trim(encoded, " "), " ") {
			err = errors.New("in a URL, write a % as %25 and a space as %20")
		}
		return decoded
	}
	parts := urlParts.FindStringSubmatch(text)
	if strings.Contains(parts[3], "@") {
		return errors.New("the URL has more than one @; write an @ in a name or password as %40")
	}
	var hosts, ports []string
	for place := range strings.SplitSeq(parts[3], ",") {
		match := hostAndPort.FindStringSubmatch(place)
		if match == nil {
			return errors.New("the brackets around the URL's IPv6 address are wrong")
		}
		hosts, ports = append(hosts, match[1]+match[2]), append(ports, match[3])
	}
	for name, value := range map[string]string{
		"user": parts[1], "password": parts[2], "host": strings.Join(hosts, ","), "port": strings.Join(ports, ","), "dbname": parts[4],
	} {
		if value != "" {
			set(name, decode(value))
		}
	}
	for parameter := range strings.FieldsFuncSeq(parts[5], func(r rune) bool { return r == '&' }) {
		name, value, _ := strings.Cut(parameter, "=")
		if strings.Count(parameter, "=") != 1 {
			return errors.New("each of a URL's parameters has one =; write one in a value as %3D")
		}
		set(decode(name), decode(value))
	}
	return err
}

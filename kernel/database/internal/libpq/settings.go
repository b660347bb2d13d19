// Package libpq connects as psql does. It reads the same addresses, variables and files as psql's library, libpq,
// and tries the same hosts in the same ways. pgx, which differs in many of those, is left to speak the protocol.
package libpq

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// Settings say where and how to connect.
type Settings struct {
	// Warnings name the settings that have no effect, where psql would not say so.
	Warnings []string

	values map[string]string // by libpq's keywords
	server map[string]string // what is sent for the server to set
	hosts  []host
}

// Resolve takes each setting from the address, or else from its service, the environment or the defaults.
// An error never quotes the address, where a mistyped password may be anywhere.
func Resolve(address string, getenv func(string) string) (*Settings, error) {
	values, err := parseAddress(address)
	if err != nil {
		return nil, err
	}
	s := &Settings{values: values, server: map[string]string{}}
	if err := s.addService(getenv); err != nil {
		return nil, err
	}
	s.addEnvironment(getenv)
	if err := s.addDefaults(getenv); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := s.check(name); err != nil {
			return nil, err
		}
	}
	if err := s.checkTLS(); err != nil {
		return nil, err
	}
	if _, err := s.driverConfig(); err != nil {
		return nil, err
	}
	s.addServerSettings(getenv)
	s.hosts, err = s.listHosts()
	return s, err
}

// fill gives a value to a setting that has none. An empty one counts as given, so it hides a variable.
func (s *Settings) fill(name, value string) {
	if _, given := s.values[name]; !given && value != "" {
		s.values[name] = value
	}
}

func (s *Settings) addEnvironment(getenv func(string) string) {
	for name, keyword := range keywords {
		if keyword.variable != "" {
			s.fill(name, getenv(keyword.variable))
		}
	}
	if strings.HasPrefix(getenv("PGREQUIRESSL"), "1") {
		s.fill("sslmode", "require")
	}
}

func (s *Settings) addDefaults(getenv func(string) string) error {
	if s.values["sslrootcert"] == systemRoots {
		s.fill("sslmode", "verify-full")
	}
	for name, keyword := range keywords {
		s.fill(name, keyword.fallback)
	}
	if s.values["user"] == "" {
		account, err := user.Current()
		if err != nil {
			return fmt.Errorf("it names no user, and this process has no user name: %w", err)
		}
		s.values["user"] = account.Username
	}
	s.values["dbname"] = cmp.Or(s.values["dbname"], s.values["user"])
	if root := s.values["sslrootcert"]; root != "" && root != systemRoots && !exists(root) && s.values["sslmode"] == "require" {
		s.warn("sslrootcert names %s, which does not exist, so the server's certificate is not checked.", root)
	}
	if list := s.values["sslcrl"]; list != "" && !exists(list) {
		s.warn("sslcrl names %s, which does not exist, so a revoked certificate is not noticed.", list)
	}
	for name, path := range map[string]string{
		"passfile": ".pgpass", "sslrootcert": ".postgresql/root.crt", "sslcert": ".postgresql/postgresql.crt", "sslkey": ".postgresql/postgresql.key",
	} {
		s.values[name] = cmp.Or(s.values[name], inHome(getenv, path))
	}
	if s.values["sslcrl"] == "" && s.values["sslcrldir"] == "" {
		s.values["sslcrl"] = inHome(getenv, ".postgresql/root.crl")
	}
	return nil
}

func (s *Settings) check(name string) error {
	value := s.values[name]
	keyword, known := keywords[name]
	switch {
	case !known && mistypedKeyword.MatchString(name):
		return fmt.Errorf("there is no connection setting %s", name)
	case !known: // such as search_path; the server refuses one that it does not know
		s.server[name] = value
	case keyword.choices != nil && !slices.Contains(keyword.choices, value):
		return fmt.Errorf("%s must be one of %s", keyword.describe(name), strings.Join(keyword.choices, ", "))
	case keyword.number && value != "":
		if _, err := strconv.ParseInt(strings.TrimSpace(value), 10, 32); err != nil {
			return fmt.Errorf("%s must be a whole number", keyword.describe(name))
		}
	case keyword.refuses != nil && value != "" && keyword.refuses(value):
		return fmt.Errorf("rowtrace cannot honour %s, because %s", keyword.describe(name), keyword.because)
	}
	return nil
}

func (s *Settings) addServerSettings(getenv func(string) string) {
	for variable, name := range map[string]string{"PGDATESTYLE": "datestyle", "PGTZ": "timezone", "PGGEQO": "geqo"} {
		given := slices.ContainsFunc(slices.Collect(maps.Keys(s.server)), func(other string) bool { return strings.EqualFold(name, other) })
		if value := getenv(variable); !given && value != "" && !strings.EqualFold(value, "default") {
			s.server[name] = value
		}
	}
	if options := s.values["options"]; options != "" {
		s.server["options"] = options
	}
	s.server["application_name"] = cmp.Or(s.values["application_name"], s.values["fallback_application_name"], "rowtrace")
	s.server["client_encoding"] = "UTF8"
	if !slices.Contains([]string{"", "auto", "utf8", "utf-8", "unicode"}, strings.ToLower(s.values["client_encoding"])) {
		s.warn("client_encoding stays UTF8, which is what a notebook's text is in.")
	}
}

// User is the role to connect as.
func (s *Settings) User() string { return s.values["user"] }

// number reads a setting that check has passed. It is 0 if there is none.
func (s *Settings) number(name string) int {
	number, _ := strconv.Atoi(strings.TrimSpace(s.values[name]))
	return number
}

func (s *Settings) warn(format string, arguments ...any) {
	if warning := fmt.Sprintf(format, arguments...); !slices.Contains(s.Warnings, warning) {
		s.Warnings = append(s.Warnings, warning)
	}
}

// inHome returns "" if there is no home folder.
func inHome(getenv func(string) string, path string) string {
	home := getenv("HOME")
	if home == "" {
		account, err := user.Current()
		if err != nil {
			return ""
		}
		home = account.HomeDir
	}
	return filepath.Join(home, path)
}

// exists is also true of a file that may be there but cannot be looked at, so that reading it fails.
func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, os.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR)
}

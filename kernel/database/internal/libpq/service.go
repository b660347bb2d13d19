package libpq

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// systemFolders are where Debian, Red Hat, Homebrew and a build from source have psql look for pg_service.conf.
var systemFolders = []string{
	"/etc/postgresql-common", "/etc/sysconfig/pgsql", "/opt/homebrew/etc/postgresql", "/usr/local/etc/postgresql", "/usr/local/pgsql/etc",
}

// addService reads the service from the user's file, or else from the system's.
func (s *Settings) addService(getenv func(string) string) error {
	service, given := s.values["service"]
	if !given {
		service = getenv("PGSERVICE")
	}
	if service == "" {
		return nil
	}
	named := cmp.Or(s.values["servicefile"], getenv("PGSERVICEFILE"))
	files, folders := []string{cmp.Or(named, inHome(getenv, ".pg_service.conf"))}, systemFolders
	if folder := getenv("PGSYSCONFDIR"); folder != "" {
		folders = []string{folder}
	}
	for _, folder := range folders {
		files = append(files, filepath.Join(folder, "pg_service.conf"))
	}
	for i, file := range files {
		if !exists(file) && (i > 0 || named == "") {
			continue
		}
		if found, err := s.readService(file, service); found || err != nil {
			return err
		}
	}
	if !given {
		service += " (PGSERVICE)"
	}
	return fmt.Errorf("the service %s is not in %s, nor in the system's pg_service.conf", service, files[0])
}

func (s *Settings) readService(file, service string) (found bool, _ error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return false, fmt.Errorf("the service file cannot be read: %w", err)
	}
	for i, line := range strings.Split(string(content), "\n") {
		line = strings.TrimSpace(line)
		name, value, isPair := strings.Cut(line, "=")
		if strings.HasSuffix(name, " ") { // psql refuses "host = db", but its meaning is clear
			name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		}
		switch isHeading := strings.HasPrefix(line, "["); {
		case isHeading && found:
			return true, nil
		case isHeading:
			found = strings.HasPrefix(line, "["+service+"]")
		case !found, line == "", line[0] == '#':
		case strings.HasPrefix(line, "ldap"):
			return true, fmt.Errorf("rowtrace cannot honour the LDAP look-up in line %d of the service file %s", i+1, file)
		case !isPair, name == "service", name == "servicefile":
			return true, fmt.Errorf("line %d of the service file %s is not a key=value that a service may have", i+1, file)
		default:
			name, value = canonical(name, value)
			if _, given := s.values[name]; !given {
				s.values[name] = value
			}
		}
	}
	return found, nil
}

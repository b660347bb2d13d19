package libpq

import (
	"crypto/x509"
	"fmt"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
)

const roles = `SET password_encryption = 'scram-sha-256';
CREATE ROLE open LOGIN; CREATE ROLE tls_only LOGIN; CREATE ROLE plain_only LOGIN; CREATE ROLE carl LOGIN; CREATE ROLE nobody_yet LOGIN;
CREATE ROLE ann LOGIN PASSWORD '%s'; CREATE ROLE spaced LOGIN PASSWORD 'ends '; CREATE ROLE odd LOGIN PASSWORD 'a:b\c''@/';
CREATE ROLE micro LOGIN PASSWORD U&'\00B5\FB01'; CREATE ROLE hyphen LOGIN PASSWORD U&'a\00ADb\00A0c\200Bd';
CREATE ROLE emoji LOGIN PASSWORD U&'\00B5\+01F600'; CREATE ROLE clear LOGIN PASSWORD U&'\00B5';
SET password_encryption = 'md5'; CREATE ROLE old LOGIN PASSWORD U&'\00B5';`

const access = `local all postgres,open trust
local all all scram-sha-256
host all open 127.0.0.1/32 trust
hostssl all tls_only 127.0.0.1/32 trust
hostnossl all plain_only 127.0.0.1/32 trust
hostssl all carl 127.0.0.1/32 cert
host all clear 127.0.0.1/32 password
host all ann,spaced,odd,micro,hyphen,emoji,old 127.0.0.1/32 md5
`

// world is three servers, and the files and ${NAMES} that testdata/psql.txt uses.
func world(t *testing.T) (names map[string]string) {
	root, stranger := authority(nil, "root"), authority(nil, "stranger")
	middle := authority(root, "middle")
	named := issue(middle, "common.test", x509.Certificate{DNSNames: []string{"db.test", "*.wild.test"}, IPAddresses: []net.IP{{127, 0, 0, 1}}})
	bare, carl := issue(root, "common.test", x509.Certificate{}), issue(root, "carl", x509.Certificate{})

	main := startServer(t, "main", fmt.Sprintf(roles, "first"), map[string]string{
		"pg_hba.conf": access, "server.crt": named.certificatePEM() + middle.certificatePEM(), "server.key": named.keyPEM(), "root.crt": root.certificatePEM(),
		"postgresql.auto.conf": "ssl = on\nssl_ca_file = 'root.crt'",
	})
	older := startServer(t, "older", fmt.Sprintf(roles, "second"), map[string]string{
		"pg_hba.conf": strings.Replace(access, " cert", " trust", 1), "server.crt": bare.certificatePEM(), "server.key": bare.keyPEM(),
		"postgresql.auto.conf": "ssl = on\nssl_max_protocol_version = 'TLSv1.2'\ndefault_transaction_read_only = on",
	})
	plain := startServer(t, "plain", fmt.Sprintf(roles, "third"), map[string]string{"pg_hba.conf": strings.Replace(access, " cert", " trust", 1)})
	_, mute := listen(t)
	socket := must(net.Dial("unix", filepath.Join(main.socket, ".s.PGSQL."+main.port)))
	defer func() { _ = socket.Close() }()
	owner, _ := peerOf(socket)

	modern, old := carl.encryptedKeys("sesame")
	return map[string]string{
		"main": main.port, "older": older.port, "plain": plain.port, "mute": mute, "socket": main.socket, "owner": owner,
		"root": root.certificatePEM(), "middle": middle.certificatePEM(), "stranger": stranger.certificatePEM(),
		"carl": carl.certificatePEM(), "key": carl.keyPEM(), "der_key": string(carl.keyDER()), "locked_key": modern, "old_locked_key": old, "wrong_key": bare.keyPEM(),
		"root_list": root.revocations(time.Hour), "middle_list": middle.revocations(time.Hour), "stale_list": root.revocations(-time.Minute),
		"revoking_list": root.revocations(time.Hour, bare, middle), "space": " ", "newline": "\n", "return": "\r",
	}
}

// TestAgainstPsql gives each case to the real psql and to this package. Both must come out as the case says.
func TestAgainstPsql(t *testing.T) {
	t.Parallel()
	installation, names := must(embedded.Find(t.Context())), world(t)
	for number, line := range strings.Split(string(must(os.ReadFile("testdata/psql.txt"))), "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		t.Run(fmt.Sprint("line ", number+1), func(t *testing.T) {
			t.Parallel()
			c := readCase(t, line, names)
			words, refused := strings.CutPrefix(c.want, "refused ")
			if got, err := c.connect(t); refused && (err == nil || !strings.Contains(err.Error(), words)) || !refused && got != c.want {
				t.Errorf("%s\nrowtrace gave %q, %v", line, got, err)
			}
			if installation.Major < c.since {
				return
			}
			psql := exec.Command(filepath.Join(installation.Bin, "psql"), "-XAtw", "-d", c.address, "-c", c.query)
			for name, value := range c.environment {
				psql.Env = append(psql.Env, name+"="+value)
			}
			var said strings.Builder
			psql.Stderr = &said
			got, err := psql.Output()
			if (err != nil) != (refused != c.differs) || err == nil && !refused && strings.TrimSpace(string(got)) != c.want {
				t.Errorf("%s\npsql gave %q, %s", line, got, &said)
			}
		})
	}
}

type comparison struct {
	address, query, want string
	environment          map[string]string
	since                int
	differs              bool
}

// readCase also writes the case's files, in a new home folder.
func readCase(t *testing.T, line string, names map[string]string) comparison {
	names = maps.Clone(names)
	names["home"] = t.TempDir()
	fields := strings.Split(line, " | ")
	for i, field := range fields {
		fields[i] = os.Expand(strings.TrimSpace(field), func(name string) string { return names[name] })
	}
	c := comparison{
		address: fields[0], want: fields[len(fields)-1],
		since: 15, // an older psql ignores HOME, and would read the developer's own files
		query: "SELECT concat_ws(' ', current_setting('cluster_name'), user, version) FROM pg_stat_ssl WHERE pid = pg_backend_pid()",
		environment: map[string]string{
			"HOME": names["home"], "PGSYSCONFDIR": filepath.Join(names["home"], "etc"),
			"PGHOST": "127.0.0.1", "PGPORT": names["main"], "PGUSER": "open", "PGDATABASE": "postgres",
		},
	}
	for _, field := range fields[1 : len(fields)-1] {
		switch name, value, _ := strings.Cut(field, "="); {
		case name == "since":
			_, _ = fmt.Sscan(value, &c.since)
		case name == "differs":
			c.differs = true
		case name == "show":
			c.query = "SHOW " + value
		case strings.HasPrefix(name, "PG") && value == "":
			delete(c.environment, name)
		case strings.HasPrefix(name, "PG"):
			c.environment[name] = value
		default:
			name, public := strings.CutPrefix(name, "public ")
			path := filepath.Join(names["home"], name)
			if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(value), 0o600) != nil || public && os.Chmod(path, 0o644) != nil {
				t.Fatal("cannot write", path)
			}
		}
	}
	return c
}

func (c comparison) connect(t *testing.T) (string, error) {
	settings, err := Resolve(c.address, func(name string) string { return c.environment[name] })
	if err != nil {
		return "", err
	}
	conn, _, err := settings.Connect(t.Context(), Secrets{}, func(*pgconn.Config) {})
	if err != nil {
		return "", fmt.Errorf("%w %q", err, settings.Warnings)
	}
	defer func() { _ = conn.Close(t.Context()) }()
	return string(must(conn.Exec(t.Context(), c.query).ReadAll())[0].Rows[0][0]), nil
}

func TestStandbyIsChosenOrPassedOver(t *testing.T) {
	t.Parallel()
	primary, standby := pgtest.Standby(t)
	first, second := must(parseAddress(primary))["host"], must(parseAddress(standby))["host"]
	for _, c := range []struct{ hosts, wish, want string }{
		{first + "," + second, "standby", "t"},
		{first + "," + second, "prefer-standby", "t"},
		{first, "prefer-standby", "f"},
		{second + "," + first, "primary", "f"},
	} {
		address := fmt.Sprintf("host=%s user=postgres target_session_attrs=%s", c.hosts, c.wish)
		if got, err := (comparison{address: address, query: "SELECT pg_is_in_recovery()"}).connect(t); got != c.want {
			t.Errorf("%s gave %q, %v", address, got, err)
		}
	}
	seen := map[string]bool{}
	for try := 0; try < 60 && len(seen) < 2; try++ {
		address := fmt.Sprintf("host=%s,%s user=postgres load_balance_hosts=random", first, second)
		seen[must(comparison{address: address, query: "SELECT pg_is_in_recovery()"}.connect(t))] = true
	}
	if len(seen) < 2 {
		t.Error("load_balance_hosts=random always chose one host")
	}
}

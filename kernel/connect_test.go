package kernel_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/youmark/pkcs8"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"github.com/rowtrace/rowtrace/kernel/kerneltest"
	"github.com/rowtrace/rowtrace/magics"
)

const password = "s3cr3t-w0rd"

// guardedServer listens on loopback, with TLS, and wants the password of its user ann.
type guardedServer struct {
	*embedded.Server
	options                embedded.Options
	port, certificate, key string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func selfSigned() (certificate, key string) {
	private := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{Subject: pkix.Name{CommonName: "localhost"}, DNSNames: []string{"localhost"}, NotAfter: time.Now().Add(time.Hour), IsCA: true, BasicConstraintsValid: true}
	encode := func(kind string, der []byte) string {
		return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
	}
	return encode("CERTIFICATE", must(x509.CreateCertificate(rand.Reader, template, template, private.Public(), private))),
		encode("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(private)))
}

func startGuarded(t *testing.T) *guardedServer {
	probe := must(net.Listen("tcp", "127.0.0.1:0"))
	server := &guardedServer{port: strconv.Itoa(probe.Addr().(*net.TCPAddr).Port), options: embedded.Options{Dir: t.TempDir()}}
	server.start(t)
	pgtest.Exec(t, server.URL("postgres"), "CREATE ROLE ann LOGIN PASSWORD '"+password+"'")
	pgtest.Exec(t, server.URL("postgres"), "CREATE DATABASE ann OWNER ann")
	server.Stop()
	certificate, key := selfSigned()
	server.certificate, server.key = writeFile(t, "root.crt", certificate), key
	for name, content := range map[string]string{"server.crt": certificate, "server.key": key, "pg_hba.conf": "local all all trust\nhost all all 127.0.0.1/32 md5\n"} {
		if err := os.WriteFile(filepath.Join(server.options.Dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	server.options.Settings = map[string]string{"listen_addresses": "127.0.0.1", "port": server.port, "ssl": "on", "ssl_ca_file": "server.crt"}
	_ = probe.Close()
	server.start(t)
	return server
}

func (s *guardedServer) start(t *testing.T) {
	s.Server = must(embedded.Start(t.Context(), s.options))
	t.Cleanup(s.Stop)
}

// fresh starts a kernel that knows nothing of the developer's own databases.
func fresh(t *testing.T) *kerneltest.Notebook {
	for _, name := range []string{"DATABASE_URL", "PGHOST", "PGHOSTADDR", "PGPORT", "PGUSER", "PGDATABASE", "PGSERVICE", "PGPASSWORD", "PGSSLMODE"} {
		t.Setenv(name, "")
	}
	t.Setenv("PGPASSFILE", os.DevNull)
	return kerneltest.Unconnected(t, magics.All{})
}

func TestGuardedServer(t *testing.T) {
	server := startGuarded(t)
	place := "127.0.0.1:" + server.port
	url, pairs := "postgresql://ann@"+place, "port="+server.port+" user=ann password="+password
	const usesTLS = "\nSELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"

	t.Run("a missing password is asked for", func(t *testing.T) {
		n := fresh(t)
		n.Fails("%connect "+url, "ConnectionError", ".pgpass")
		n.Passwords = []string{"wrong-one", password}
		n.Fails("%connect "+url, "ConnectionError", "28P01").Lacks("wrong-one")
		if output := n.Must("%connect " + url).Lacks(password); len(output.Prompts) != 1 {
			t.Errorf("asked %q", output.Prompts)
		}
	})
	t.Run("a restart loses the session but not the data or the password", func(t *testing.T) {
		n := fresh(t)
		n.Passwords = []string{password}
		n.Must("%connect " + url + "\nCREATE TABLE t AS SELECT 1; CREATE TEMP TABLE mine ()")
		server.Stop()
		n.Fails("TABLE t", "ConnectionError", "Temporary tables")
		n.Fails("TABLE t", "ConnectionError", "Could not connect")
		server.Server = must(embedded.Start(t.Context(), server.options))
		n.Must("TABLE t").Rows("1")
		n.Fails("TABLE mine", "SQLError")
	})
	t.Cleanup(server.Stop)

	t.Run("passwords are never shown", func(t *testing.T) {
		n := fresh(t)
		secretURL := "postgresql://ann:" + password + "@" + place
		n.Must("%connect "+secretURL+"\n%connect").Has("ann@"+place, "TLS").Lacks(password)
		for code, name := range map[string]string{
			"%connect " + secretURL + "/missing":                          "ConnectionError",
			"%connect " + secretURL + "x/ann":                             "UsageError",
			"%connect " + secretURL + "?sslmode=wrong":                    "UsageError",
			"%connect postgresql://ann:a@" + password + "@" + place:       "UsageError",
			"%connect host=127.0.0.1 " + pairs + " stray":                 "UsageError",
			"%connect embedded password=" + password:                      "UsageError",
			"%conect " + secretURL:                                        "UsageError",
			"%show " + secretURL:                                          "UsageError",
			"ALTER ROLE ann PASSWORD '" + password + "' NONSENSE":         "SQLError",
			"ALTER ROLE ann WITH, PASSWORD '" + password + "'":            "SQLError",
			"ALTER ROLE ann PASSWORD '" + password:                        "SQLError",
			"DO $$ BEGIN ALTER ROLE x PASSWORD '" + password + "'; END$$": "SQLError",
		} {
			n.Fails(code, name).Lacks(password)
		}
		n.Must("SELECT current_user").Rows("ann")
	})
	t.Run("TLS modes", func(t *testing.T) {
		n := fresh(t)
		other, _ := selfSigned()
		trusted, untrusted := " sslrootcert="+server.certificate, " sslrootcert="+writeFile(t, "other.crt", other)
		connect := "%connect hostaddr=127.0.0.1 keepalives=1 gssencmode=disable " + pairs + " sslmode="
		n.Must(connect + "disable" + usesTLS).Rows("f")
		for _, mode := range []string{"prefer", "require", "verify-ca host=another.name" + trusted, "verify-full host=localhost" + trusted} {
			n.Must(connect + mode + usesTLS).Rows("t")
		}
		for _, mode := range []string{"verify-full host=another.name" + trusted, "verify-ca" + untrusted, "require" + untrusted} {
			n.Fails(connect+mode, "ConnectionError", "certificate", "Still connected")
		}
	})
	t.Run("password and service files", func(t *testing.T) {
		n := fresh(t)
		t.Setenv("PGPASSFILE", writeFile(t, "pgpass", place+":ann:ann:"+password+"\n"))
		t.Setenv("PGSERVICEFILE", writeFile(t, "services", fmt.Sprintf("[shop]\nhost=127.0.0.1\nport=%s\nuser=ann\ndbname=ann\n", server.port)))
		for _, address := range []string{url, url + "/ann", "service=shop", "postgresql+psycopg2://ann@" + place} {
			n.Must("%connect " + address + "\nSELECT current_user").Rows("ann")
		}
		n.Fails("%connect service=missing", "UsageError", "service")
		if err := os.Chmod(os.Getenv("PGPASSFILE"), 0o644); err != nil {
			t.Fatal(err)
		}
		n.Fails("%connect "+url, "ConnectionError", "WARNING", "chmod 600")
	})
	t.Run("the environment chooses the first connection", func(t *testing.T) {
		n := fresh(t)
		t.Setenv("DATABASE_URL", server.URL("ann"))
		n.Must("SELECT current_user, current_database()").Rows("postgres,ann")

		n = fresh(t)
		for name, value := range map[string]string{"PGHOST": "127.0.0.1", "PGPORT": server.port, "PGUSER": "ann", "PGPASSWORD": password, "PGSSLMODE": "require"} {
			t.Setenv(name, value)
		}
		n.Must("SELECT current_user").Rows("ann")
		for name, value := range map[string]string{"PGSERVICE": "gone", "PGREQUIREPEER": "somebody", "PGSSLCERTMODE": "require", "PGDATESTYLE": "German"} {
			t.Setenv(name, value)
		}
		n.Fails("%connect "+url, "UsageError", "PGSERVICE")
		n.Must("%connect embedded\nSELECT current_user, date '2026-01-31'").Rows("postgres,31.01.2026")
	})
	t.Run("the client key's pass phrase is asked for", func(t *testing.T) {
		n := fresh(t)
		block, _ := pem.Decode([]byte(server.key))
		locked := must(pkcs8.MarshalPrivateKey(must(x509.ParsePKCS8PrivateKey(block.Bytes)), []byte("sesame"), nil))
		t.Setenv("PGSSLKEY", writeFile(t, "key", string(pem.EncodeToMemory(&pem.Block{Type: "ENCRYPTED PRIVATE KEY", Bytes: locked}))))
		t.Setenv("PGSSLCERT", server.certificate)
		n.Fails("%connect "+url, "ConnectionError", "sslpassword")
		n.Passwords = []string{"sesame", password}
		n.Must("%connect " + url + "\nSELECT client_serial IS NOT NULL FROM pg_stat_ssl WHERE pid = pg_backend_pid()").Lacks("sesame").Rows("t")
	})
}

func TestEmbeddedServerStartsOnFirstUseAndAfterACrash(t *testing.T) {
	n := fresh(t)
	n.Must("CREATE TABLE t AS SELECT 1")
	n.Must("%connect " + pgtest.Database(t) + "\n%connect embedded\nTABLE t").Rows("1")

	data := *n.Must("SHOW data_directory").Result().Rows[0][0]
	postmaster := *n.Must(`SELECT split_part(pg_read_file('postmaster.pid'), E'\n', 1)`).Result().Rows[0][0]
	if err := syscall.Kill(must(strconv.Atoi(postmaster)), syscall.SIGQUIT); err != nil {
		t.Fatal(err)
	}
	for _, err := os.Stat(filepath.Dir(data)); err == nil; _, err = os.Stat(filepath.Dir(data)) {
		time.Sleep(10 * time.Millisecond)
	}
	n.Fails("TABLE t", "ConnectionError", "its tables with it")
	n.Must("SELECT to_regclass('t')").Rows("NULL")
}

func TestKeptFolderIsFreedForOthersOnLeaving(t *testing.T) {
	first, second, connect := fresh(t), fresh(t), fmt.Sprintf("%%connect embedded dir=%q\n", filepath.Join(t.TempDir(), "my data"))
	first.Must(connect + "CREATE TABLE t AS SELECT 1;\n" + connect)
	second.Fails(connect, "ConnectionError", "in use")
	first.Must("%connect " + pgtest.Database(t))
	second.Must(connect + "TABLE t").Rows("1")
	second.Kernel.Close()
}

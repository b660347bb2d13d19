package libpq

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/youmark/pkcs8"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func encode(kind string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}))
}

// identity is a certificate with its key.
type identity struct {
	*x509.Certificate
	key *ecdsa.PrivateKey
}

// issue signs a certificate. With no issuer it signs itself.
func issue(issuer *identity, name string, template x509.Certificate) *identity {
	made := &identity{&template, must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}
	template.Subject, template.BasicConstraintsValid = pkix.Name{CommonName: name}, true
	template.NotBefore, template.NotAfter = time.Now().Add(-time.Hour), time.Now().Add(24*time.Hour)
	if issuer == nil {
		issuer = made
	}
	made.Certificate = must(x509.ParseCertificate(must(x509.CreateCertificate(rand.Reader, &template, issuer.Certificate, made.key.Public(), issuer.key))))
	return made
}

func authority(issuer *identity, name string) *identity {
	return issue(issuer, name, x509.Certificate{IsCA: true, KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageCRLSign})
}

func (i *identity) certificatePEM() string { return encode("CERTIFICATE", i.Raw) }
func (i *identity) keyDER() []byte         { return must(x509.MarshalPKCS8PrivateKey(i.key)) }
func (i *identity) keyPEM() string         { return encode("PRIVATE KEY", i.keyDER()) }

func (i *identity) encryptedKeys(passphrase string) (modern, old string) {
	//nolint:staticcheck // it is the deprecated form that is tested
	block := must(x509.EncryptPEMBlock(rand.Reader, "EC PRIVATE KEY", must(x509.MarshalECPrivateKey(i.key)), []byte(passphrase), x509.PEMCipherAES256))
	return encode("ENCRYPTED PRIVATE KEY", must(pkcs8.MarshalPrivateKey(i.key, []byte(passphrase), nil))), string(pem.EncodeToMemory(block))
}

// revocations is an authority's list, which is current for so long from now.
func (i *identity) revocations(lasts time.Duration, revoked ...*identity) string {
	list := &x509.RevocationList{Number: i.SerialNumber, ThisUpdate: time.Now().Add(-time.Hour), NextUpdate: time.Now().Add(lasts)}
	for _, each := range revoked {
		list.RevokedCertificateEntries = append(list.RevokedCertificateEntries, x509.RevocationListEntry{SerialNumber: each.SerialNumber, RevocationTime: list.ThisUpdate})
	}
	return encode("X509 CRL", must(x509.CreateRevocationList(rand.Reader, list, i.Certificate, i.key)))
}

func listen(t *testing.T) (net.Listener, string) {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = listener.Close() })
	return listener, strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

// server listens on loopback and on a socket.
type server struct {
	*embedded.Server
	port, socket string
}

// startServer runs setup, and then puts the files in the data folder. Their settings go in postgresql.auto.conf.
func startServer(t *testing.T, name, setup string, files map[string]string) server {
	probe, port := listen(t)
	_ = probe.Close()
	started := must(embedded.Start(t.Context(), embedded.Options{Settings: map[string]string{"listen_addresses": "127.0.0.1", "port": port, "cluster_name": name}}))
	t.Cleanup(started.Stop)
	address := started.URL("postgres")
	pgtest.Exec(t, address, setup)
	owner := must(os.Stat(started.DataDir())).Sys().(*syscall.Stat_t)
	files["postgresql.auto.conf"] += "\nfixture.ready = yes"
	for name, content := range files {
		path := filepath.Join(started.DataDir(), name)
		if os.WriteFile(path, []byte(content), 0o600) != nil || os.Chown(path, int(owner.Uid), -1) != nil {
			t.Fatal("cannot write", path)
		}
	}
	for pgtest.Exec(t, address, "SELECT current_setting('fixture.ready', true), pg_reload_conf()") == "" {
		time.Sleep(10 * time.Millisecond)
	}
	return server{started, port, must(url.Parse(address)).Query().Get("host")}
}

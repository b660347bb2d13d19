package libpq

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"strings"
)

// systemRoots as sslrootcert trusts the authorities that the system does.
const systemRoots = "system"

var tlsVersions = map[string]uint16{"": 0, "tlsv1": tls.VersionTLS10, "tlsv1.1": tls.VersionTLS11, "tlsv1.2": tls.VersionTLS12, "tlsv1.3": tls.VersionTLS13}

func (s *Settings) tlsVersion(name string) uint16 {
	return tlsVersions[strings.ToLower(s.values[name])]
}

func (s *Settings) checkTLS() error {
	const lowest, highest = "ssl_min_protocol_version", "ssl_max_protocol_version"
	for _, name := range []string{lowest, highest} {
		if s.values[name] != "" && s.tlsVersion(name) == 0 {
			return fmt.Errorf("%s must be one of TLSv1, TLSv1.1, TLSv1.2, TLSv1.3", keywords[name].describe(name))
		}
	}
	switch mode := s.values["sslmode"]; {
	case s.tlsVersion(highest) != 0 && s.tlsVersion(lowest) > s.tlsVersion(highest):
		return errors.New(lowest + " is above " + highest)
	case s.values["sslrootcert"] == systemRoots && mode != "verify-full":
		return errors.New("sslrootcert=system needs sslmode=verify-full, since anyone can get a certificate that the system trusts")
	case s.values["sslnegotiation"] == "direct" && mode != "require" && !s.mustVerify():
		return errors.New("sslnegotiation=direct needs sslmode=require, verify-ca or verify-full")
	}
	return nil
}

func (s *Settings) mustVerify() bool { return strings.HasPrefix(s.values["sslmode"], "verify-") }

// ways lists whether each try at a host is to use TLS.
func (s *Settings) ways(h host) []bool {
	switch mode := s.values["sslmode"]; {
	case mode == "disable" || h.isSocket():
		return []bool{false}
	case mode == "allow":
		return []bool{false, true}
	case mode == "prefer":
		return []bool{true, false}
	}
	return []bool{true}
}

func (a attempt) tlsConfig() *tls.Config {
	config := &tls.Config{
		MinVersion: a.tlsVersion("ssl_min_protocol_version"),
		MaxVersion: a.tlsVersion("ssl_max_protocol_version"),
		// Go's own check differs from psql's, so VerifyConnection does all of it.
		InsecureSkipVerify: true,
		VerifyConnection:   func(state tls.ConnectionState) error { return cmp.Or(a.verifyServer(state), a.checkClientFiles()) },
		GetClientCertificate: func(*tls.CertificateRequestInfo) (*tls.Certificate, error) {
			return a.clientCertificate(a.typed.Passphrase)
		},
	}
	if strings.HasPrefix(a.values["sslsni"], "1") && net.ParseIP(a.host.name) == nil {
		config.ServerName = a.host.name
	}
	if a.values["sslnegotiation"] == "direct" {
		config.NextProtos = []string{"postgresql"}
	}
	return config
}

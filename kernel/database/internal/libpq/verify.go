package libpq

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// verifyServer checks the server's certificate wherever there is a root certificate, whatever sslmode says.
func (a attempt) verifyServer(state tls.ConnectionState) error {
	if a.values["sslnegotiation"] == "direct" && state.NegotiatedProtocol == "" {
		return errors.New("sslnegotiation is direct, but the server did not say that it is PostgreSQL")
	}
	if root := a.values["sslrootcert"]; root != systemRoots && !exists(root) {
		if a.mustVerify() {
			return fmt.Errorf("sslmode=%s needs a root certificate, and %s does not exist. Name one with sslrootcert=FILE, "+
				"or trust the system's with sslrootcert=system sslmode=verify-full", a.values["sslmode"], root)
		}
		return nil
	}
	if err := a.verifyChain(state.PeerCertificates); err != nil {
		return fmt.Errorf("the server's certificate is not trusted: %w", err)
	}
	switch {
	case a.values["sslmode"] != "verify-full":
	case a.host.name == "":
		return errors.New("sslmode=verify-full needs a host to compare the certificate with, beside hostaddr")
	case !certifies(state.PeerCertificates[0], a.host.name):
		return fmt.Errorf("the server's certificate is not for %s, but for %s", a.host.name, strings.Join(namesIn(state.PeerCertificates[0]), ", "))
	}
	return nil
}

func (s *Settings) verifyChain(sent []*x509.Certificate) error {
	options := x509.VerifyOptions{Intermediates: x509.NewCertPool()}
	for _, certificate := range sent[1:] {
		options.Intermediates.AddCert(certificate)
	}
	if s.values["sslrootcert"] == systemRoots {
		_, err := sent[0].Verify(options)
		return err
	}
	trusted, err := readBlocks(s.values["sslrootcert"], "CERTIFICATE")
	if err != nil {
		return err
	}
	options.Roots = x509.NewCertPool()
	for _, der := range trusted {
		switch certificate, err := x509.ParseCertificate(der); {
		case err != nil: // a bundle's other authorities still serve
		case bytes.Equal(certificate.RawIssuer, certificate.RawSubject):
			options.Roots.AddCert(certificate)
		default: // for psql a chain must end in a certificate that signs itself
			options.Intermediates.AddCert(certificate)
		}
	}
	chains, err := sent[0].Verify(options)
	if err != nil {
		return err
	}
	return s.checkRevocation(chains[0])
}

// checkRevocation wants a current list from each authority in the chain, if there are lists at all.
func (s *Settings) checkRevocation(chain []*x509.Certificate) error {
	var files []string
	if exists(s.values["sslcrl"]) {
		files = append(files, s.values["sslcrl"])
	}
	if folder := s.values["sslcrldir"]; folder != "" {
		entries, _ := os.ReadDir(folder) // with no lists, the check below fails
		for _, entry := range entries {
			if hashed, _ := filepath.Match("????????.r[0-9]*", entry.Name()); hashed {
				files = append(files, filepath.Join(folder, entry.Name()))
			}
		}
	} else if files == nil {
		return nil
	}
	var lists [][]byte
	for _, file := range files {
		blocks, err := readBlocks(file, "X509 CRL")
		if err != nil {
			return err
		}
		lists = append(lists, blocks...)
	}
	for i, certificate := range chain {
		if err := checkListed(certificate, chain[min(i+1, len(chain)-1)], lists); err != nil {
			return err
		}
	}
	return nil
}

//nolint:staticcheck // the newer functions refuse lists of version 1, which openssl ca makes by default
func checkListed(certificate, issuer *x509.Certificate, lists [][]byte) error {
	covered := false
	for _, der := range lists {
		list, err := x509.ParseDERCRL(der)
		if err != nil || issuer.CheckCRLSignature(list) != nil {
			continue
		}
		contents, now := list.TBSCertList, time.Now()
		if slices.ContainsFunc(contents.RevokedCertificates, func(entry pkix.RevokedCertificate) bool {
			return entry.SerialNumber.Cmp(certificate.SerialNumber) == 0
		}) {
			return fmt.Errorf("%s has been revoked", certificate.Subject)
		}
		covered = covered || !now.Before(contents.ThisUpdate) && (contents.NextUpdate.IsZero() || now.Before(contents.NextUpdate))
	}
	if !covered {
		return fmt.Errorf("sslcrl and sslcrldir hold no current revocation list from %s", issuer.Subject)
	}
	return nil
}

// readBlocks returns the contents of a PEM file's blocks of one kind, of which it must have some.
func readBlocks(path, kind string) (found [][]byte, _ error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for block, rest := pem.Decode(content); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == kind {
			found = append(found, block.Bytes)
		}
	}
	if found == nil {
		return nil, fmt.Errorf("%s holds no %s in PEM form", path, kind)
	}
	return found, nil
}

// certifies is psql's test of a name. The common name counts unless there is an alternative name of the host's kind.
func certifies(certificate *x509.Certificate, name string) bool {
	patterns, ip := certificate.DNSNames, net.ParseIP(name)
	if ip != nil && len(certificate.IPAddresses) == 0 || ip == nil && len(certificate.DNSNames) == 0 {
		patterns = append(slices.Clone(patterns), certificate.Subject.CommonName)
	}
	label, domain, _ := strings.Cut(name, ".")
	return slices.ContainsFunc(certificate.IPAddresses, ip.Equal) || slices.ContainsFunc(patterns, func(pattern string) bool {
		return strings.EqualFold(pattern, name) || label != "" && domain != "" && strings.EqualFold(pattern, "*."+domain)
	})
}

func namesIn(certificate *x509.Certificate) []string {
	names := slices.Clone(certificate.DNSNames)
	for _, ip := range certificate.IPAddresses {
		names = append(names, ip.String())
	}
	if len(names) == 0 {
		return []string{certificate.Subject.CommonName}
	}
	return names
}

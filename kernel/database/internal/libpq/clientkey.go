package libpq

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"

	"github.com/youmark/pkcs8"
)

// clientCertificate returns an empty certificate if there is none to send.
func (s *Settings) clientCertificate(typed string) (*tls.Certificate, error) {
	if !exists(s.values["sslcert"]) {
		return &tls.Certificate{}, nil
	}
	chain, err := os.ReadFile(s.values["sslcert"])
	if err != nil {
		return nil, fmt.Errorf("sslcert: %w", err)
	}
	key, err := readKey(s.values["sslkey"], cmp.Or(s.values["sslpassword"], typed))
	if errors.Is(err, ErrPassphrase) && s.values["sslpassword"] != "" {
		err = errors.New("sslpassword does not decrypt it")
	}
	if err != nil {
		return nil, fmt.Errorf("sslkey: %w", err)
	}
	certificate, err := tls.X509KeyPair(chain, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}))
	if err != nil {
		return nil, fmt.Errorf("sslcert and sslkey: %w", err)
	}
	return &certificate, nil
}

// checkClientFiles refuses an unusable key even if the server does not ask for it, as psql does.
func (s *Settings) checkClientFiles() error {
	if s.values["sslcertmode"] == "disable" {
		return nil
	}
	if _, err := s.clientCertificate(""); !errors.Is(err, ErrPassphrase) {
		return err
	}
	return nil
}

// readKey returns a key in DER form, from a file in PEM or DER form.
func readKey(path, passphrase string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	forbidden := os.FileMode(0o077)
	if owner, ok := info.Sys().(*syscall.Stat_t); ok && owner.Uid == 0 {
		forbidden = 0o037 // root may share a key with a group
	}
	if !info.Mode().IsRegular() || info.Mode()&forbidden != 0 {
		return nil, fmt.Errorf("%s must be a file that others have no access to. Run: chmod 600 %[1]s", path)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for block, rest := pem.Decode(content); block != nil; block, rest = pem.Decode(rest) {
		if strings.HasSuffix(block.Type, "PRIVATE KEY") {
			return decrypt(block, passphrase)
		}
	}
	return content, nil
}

//nolint:staticcheck // OpenSSL's older encryption is deprecated, but such keys are in use
func decrypt(block *pem.Block, passphrase string) ([]byte, error) {
	isPKCS8 := block.Type == "ENCRYPTED PRIVATE KEY"
	switch {
	case !isPKCS8 && !x509.IsEncryptedPEMBlock(block):
		return block.Bytes, nil
	case passphrase == "":
		return nil, ErrPassphrase
	case !isPKCS8:
		der, err := x509.DecryptPEMBlock(block, []byte(passphrase))
		if errors.Is(err, x509.IncorrectPasswordError) {
			err = ErrPassphrase
		}
		return der, err
	}
	key, err := pkcs8.ParsePKCS8PrivateKey(block.Bytes, []byte(passphrase))
	if err != nil && strings.Contains(err.Error(), "incorrect password") {
		return nil, ErrPassphrase
	} else if err != nil {
		return nil, fmt.Errorf("%w. Encrypt it anew with: openssl pkcs8 -topk8 -v2 aes256", err)
	}
	return x509.MarshalPKCS8PrivateKey(key)
}

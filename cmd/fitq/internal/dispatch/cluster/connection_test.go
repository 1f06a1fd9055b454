package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/fitq/fitq/internal/testkit"
)

func TestAddressHidesSecretsAndHasNoDefault(t *testing.T) {
	for text, want := range map[string]string{
		"nats://ann:hush@example:4222": "nats://example:4222",
		"tls://hush@example/":          "tls://example",
		"ann:hu@sh@[::1]:1":            "nats://[::1]:1",

		"": "", " ": "", "nats://": "", ":4222": "", "nats://ann:hush@": "", "http://example": "",
		"nats://hush/x@example": "", "nats://hush,x@example": "",
		"nats://hush#x@example": "", "nats://ann:hush%@example": "",
	} {
		got, err := Address(text)
		if got != want || (err == nil) == (want == "") || (err != nil && strings.Contains(err.Error(), "hush")) {
			t.Errorf("Address(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
}

// refused checks that neither a study nor a worker gets in, and that no secret is shown.
func refused(t *testing.T, config Config, words ...string) {
	t.Helper()
	_, studyErr := Open(t.Context(), config)
	_, workerErr := Work(t.Context(), config, 1, echo)
	for _, err := range []error{studyErr, workerErr} {
		if testkit.Refuses(t, err, words...); err != nil && strings.Contains(err.Error(), "hush") {
			t.Errorf("the error shows a secret: %v", err)
		}
	}
}

func (s *site) works() {
	s.worker(s.config, 1, echo)
	s.doAll(s.study(), "task", 2)()
}

func saved(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAServerWithoutJetStreamOrNoneAtAll(t *testing.T) {
	s := newSite(t, func(o *server.Options) { o.JetStream = false })
	refused(t, s.config, "has no JetStream", "-js")
	s.stop()
	refused(t, s.config, "cannot reach the cluster at "+s.config.URL)
}

func TestAPasswordIsUsedAndNeverShown(t *testing.T) {
	t.Parallel()
	s := newSite(t, func(o *server.Options) { o.Username, o.Password = "user", "hush" })
	plain := s.config.URL
	s.config.URL = strings.Replace(plain, "//", "//user:hush-not@", 1)
	refused(t, s.config, plain, "credentials")
	s.config.URL = strings.Replace(plain, "//", "//user:hush@", 1)
	s.study()
	s.awaitWords("waiting for a worker")
	s.works()
	s.stop()
	s.awaitWords("lost the server")
	if strings.Contains(s.heard(), "hush") {
		t.Errorf("the password was shown:\n%s", s.heard())
	}
}

func TestACredentialsFile(t *testing.T) {
	t.Parallel()
	operator, user := testkit.Must(nkeys.CreateOperator()), testkit.Must(nkeys.CreateUser())
	account, system := testkit.Must(nkeys.CreateAccount()), testkit.Must(nkeys.CreateAccount())
	public := func(key nkeys.KeyPair) string { return testkit.Must(key.PublicKey()) }
	claims, accounts := jwt.NewAccountClaims(public(account)), new(server.MemAccResolver)
	claims.Limits.DiskStorage, claims.Limits.Streams, claims.Limits.Consumer = jwt.NoLimit, jwt.NoLimit, jwt.NoLimit
	for _, c := range []*jwt.AccountClaims{claims, jwt.NewAccountClaims(public(system))} {
		if err := accounts.Store(c.Subject, testkit.Must(c.Encode(operator))); err != nil {
			t.Fatal(err)
		}
	}
	s := newSite(t, func(o *server.Options) {
		o.TrustedKeys, o.AccountResolver, o.SystemAccount = []string{public(operator)}, accounts, public(system)
	})
	refused(t, s.config, "Authorization")
	s.config.Credentials = saved(t, []byte("hush, this is no credentials file"))
	refused(t, s.config, "credentials")
	token := testkit.Must(jwt.NewUserClaims(public(user)).Encode(account))
	s.config.Credentials = saved(t, testkit.Must(jwt.FormatUserConfig(token, testkit.Must(user.Seed()))))
	s.works()
}

func TestTLSWithAClientCertificate(t *testing.T) {
	t.Parallel()
	key := ed25519.NewKeyFromSeed([]byte(rand.Text() + rand.Text())[:ed25519.SeedSize])
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	signed := testkit.Must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})
	pkcs8 := testkit.Must(x509.MarshalPKCS8PrivateKey(key))
	private := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: pkcs8})
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM(certificate)
	s := newSite(t, func(o *server.Options) {
		pair := testkit.Must(tls.X509KeyPair(certificate, private))
		o.TLSConfig = &tls.Config{
			Certificates: []tls.Certificate{pair}, ClientCAs: trusted, ClientAuth: tls.RequireAndVerifyClientCert,
		}
		o.TLSTimeout = 10
	})
	s.config.URL = strings.Replace(s.config.URL, "nats:", "tls:", 1)
	refused(t, s.config, "x509")
	s.config.CA = saved(t, certificate)
	refused(t, s.config, "cannot reach")
	s.config.Certificate, s.config.Key = s.config.CA, saved(t, private)
	s.works()
}

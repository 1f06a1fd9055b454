package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Config says how to reach a cluster.
type Config struct {
	// URL is nats://HOST:PORT or tls://HOST:PORT, perhaps with USER:PASSWORD@ or TOKEN@.
	URL string
	// These are the paths of a NATS credentials file, of the certificates that
	// the server's must descend from, and of a client's certificate and key.
	Credentials, CA, Certificate, Key string
	// Version is that of this program. A worker serves only studies of its own.
	Version string
	// Notify, which may be nil, is told one sentence at a time what a person should know.
	Notify func(string)

	beat time.Duration
}

// Address returns the URL without its user, password or token, to be shown.
// Its errors do not repeat the URL, for the secret may be anywhere in a malformed one.
func Address(text string) (string, error) {
	if !strings.Contains(text, "://") {
		text = "nats://" + text
	}
	u, err := url.Parse(text)
	if err != nil || u.Hostname() == "" || !slices.Contains([]string{"nats", "tls", "ws", "wss"}, u.Scheme) ||
		strings.Trim(u.Path, "/") != "" || strings.ContainsAny(text, ",?# ") {
		return "", errors.New("give one server as nats://HOST:PORT or tls://HOST:PORT, " +
			"with any of , / ? # and space in a password percent-encoded")
	}
	return u.Scheme + "://" + u.Host, nil
}

// A connection to the server outlasts its restarts.
type connection struct {
	Config
	address string
	nats    *nats.Conn
	js      jetstream.JetStream

	saying sync.Mutex
	said   map[string]bool
}

// connect calls restored each time that a lost server is back.
func connect(ctx context.Context, config Config, restored func()) (*connection, error) {
	address, err := Address(config.URL)
	if err != nil {
		return nil, err
	}
	config.beat = cmp.Or(config.beat, defaultBeat)
	c := &connection{Config: config, address: address, said: map[string]bool{}}
	if c.nats, err = nats.Connect(config.URL, c.options(restored)...); err != nil {
		advice := "check the credentials and certificates"
		if errors.Is(err, nats.ErrNoServers) || strings.HasPrefix(err.Error(), "dial ") {
			advice = "check the address, and that 'nats-server -js' runs there"
		}
		return nil, fmt.Errorf("cannot reach the cluster at %s (%w): %s", address, err, advice)
	}
	if c.js, err = jetstream.New(c.nats); err == nil {
		_, err = c.queue(ctx)
	}
	// A server turns JetStream on for an account at its first login, which a second may overtake.
	if lacksJetStream(err) && pause(ctx, time.Second) {
		_, err = c.queue(ctx)
	}
	if err != nil {
		c.nats.Close()
		if lacksJetStream(err) {
			return nil, fmt.Errorf("the server at %s has no JetStream: start it as 'nats-server -js'", address)
		}
		return nil, c.failure(err)
	}
	return c, nil
}

func lacksJetStream(err error) bool {
	return errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled)
}

func (c *connection) options(restored func()) []nats.Option {
	options := []nats.Option{
		nats.Name("fitq"), nats.Timeout(5 * time.Second), nats.NoCallbacksAfterClientClose(),
		nats.MaxReconnects(-1), nats.ReconnectWait(c.beat / 4), nats.ReconnectJitter(c.beat/4, c.beat/4),
		nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(10 * time.Second),
		nats.ReconnectBufSize(-1), // whatever matters is sent again
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			c.sayOnce(fmt.Sprintf("the server at %s reports: %v", c.address, err))
		}),
		nats.DisconnectErrHandler(func(*nats.Conn, error) {
			c.say("lost the server at " + c.address + "; waiting for it to return")
		}),
		nats.ReconnectHandler(func(*nats.Conn) {
			c.say("the server at " + c.address + " is back")
			restored()
		}),
	}
	if c.Credentials != "" {
		options = append(options, nats.UserCredentials(c.Credentials))
	}
	if c.CA != "" {
		options = append(options, nats.RootCAs(c.CA))
	}
	if c.Certificate != "" {
		options = append(options, nats.ClientCert(c.Certificate, c.Key))
	}
	return options
}

func (c *connection) failure(err error) error {
	return fmt.Errorf("the cluster at %s failed: %w", c.address, err)
}

func (c *connection) say(sentence string) {
	c.saying.Lock()
	defer c.saying.Unlock()
	if c.Notify != nil {
		c.Notify(sentence)
	}
}

func (c *connection) sayOnce(sentence string) {
	c.saying.Lock()
	repeated := c.said[sentence]
	c.said[sentence] = true
	c.saying.Unlock()
	if !repeated {
		c.say(sentence)
	}
}

// tell sends a study a report, and returns whether it wants the task. If the
// study is not connected, the error is nats.ErrNoResponders.
func (c *connection) tell(ctx context.Context, study string, report []byte) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, silentBeats*c.beat)
	defer cancel()
	answer, err := c.nats.RequestWithContext(ctx, subject(studySubject, study), report)
	return err == nil && string(answer.Data) == wanted, err
}

// download fetches a blob of a study.
func (c *connection) download(ctx context.Context, study, hash string) ([]byte, error) {
	store, err := c.js.ObjectStore(ctx, storePrefix+study)
	if err != nil {
		return nil, err
	}
	ctx, cancel := c.transfer(ctx)
	defer cancel()
	blob, err := store.GetBytes(ctx, hash)
	if err == nil && Hash(blob) != hash {
		return nil, fmt.Errorf("the object %s does not match its name", hash)
	}
	return blob, err
}

// upload stores a blob of a study, unless it is there already.
func (c *connection) upload(ctx context.Context, store jetstream.ObjectStore, hash string, blob []byte) error {
	if _, err := store.GetInfo(ctx, hash); !errors.Is(err, jetstream.ErrObjectNotFound) {
		return err
	}
	ctx, cancel := c.transfer(ctx)
	defer cancel()
	_, err := store.PutBytes(ctx, hash, blob)
	return err
}

// transfer returns a context that ends soon after the connection breaks, since a transfer would not notice.
func (c *connection) transfer(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithTimeout(ctx, transferTime)
	reconnects := c.nats.Stats().Reconnects
	go func() {
		for pause(ctx, c.beat/4) {
			if !c.nats.IsConnected() || c.nats.Stats().Reconnects != reconnects {
				cancel()
			}
		}
	}()
	return ctx, cancel
}

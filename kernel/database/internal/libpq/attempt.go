package libpq

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"os"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"
)

// attempt is one try at connecting.
type attempt struct {
	*Settings
	typed   Secrets
	prepare func(*pgconn.Config)

	wish      string // a target_session_attrs
	host      host
	place     string // one of the host's addresses
	encrypted bool
}

var validators = map[string]pgconn.ValidateConnectFunc{
	"read-write": pgconn.ValidateConnectTargetSessionAttrsReadWrite,
	"read-only":  pgconn.ValidateConnectTargetSessionAttrsReadOnly,
	"primary":    pgconn.ValidateConnectTargetSessionAttrsPrimary,
	"standby":    pgconn.ValidateConnectTargetSessionAttrsStandby,
}

func (a attempt) once(ctx context.Context) (*pgconn.PgConn, error) {
	config, err := a.configure()
	if err != nil {
		return nil, err
	}
	login := &login{attempt: a, config: config}
	config.BuildFrontend = login.watch
	config.DialFunc = func(ctx context.Context, _, _ string) (net.Conn, error) { return a.dial(ctx, a.host, a.place) } // also for cancelling
	config.AfterNetConnect = func(_ context.Context, _ *pgconn.Config, conn net.Conn) (net.Conn, error) {
		login.conn = conn
		return conn, nil
	}
	conn, err := pgconn.ConnectConfig(ctx, config)
	if err != nil {
		return nil, login.explain(err)
	}
	conn.Frontend().Untrace()
	if validate := validators[a.wish]; validate != nil {
		if err := validate(ctx, conn); err != nil {
			_ = conn.Close(ctx)
			return nil, passOver{fmt.Errorf("it is not what target_session_attrs=%s asks for: %w", a.wish, err)}
		}
	}
	return conn, nil
}

func (a attempt) configure() (*pgconn.Config, error) {
	config, err := a.driverConfig()
	if err != nil {
		return nil, err
	}
	config.User, config.Database, config.RuntimeParams = a.User(), a.values["dbname"], maps.Clone(a.server)
	if a.encrypted {
		config.TLSConfig = a.tlsConfig()
	}
	a.prepare(config)
	return config, nil
}

// driverConfig has the settings that pgx reads as libpq does. pgx makes a Config only by parsing, when it also
// reads the environment, so each variable that could matter is overridden here or afterwards.
func (s *Settings) driverConfig() (*pgconn.Config, error) {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	text := "host=/ port=1 user=none password=none connect_timeout=0 target_session_attrs=any"
	for _, name := range []string{"require_auth", "channel_binding", "sslcertmode", "sslnegotiation", "min_protocol_version", "max_protocol_version"} {
		text += fmt.Sprintf(" %s='%s'", name, quote(s.values[name]))
	}
	if os.Getenv("PGSERVICE") != "" { // only another service overrides it
		file, err := os.CreateTemp("", "rowtrace-service-")
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.Remove(file.Name()) }()
		_, err = file.WriteString("[none]\n")
		if err := cmp.Or(err, file.Close()); err != nil {
			return nil, err
		}
		text += fmt.Sprintf(" service=none servicefile='%s'", quote(file.Name()))
	}
	config, err := pgconn.ParseConfig(text)
	if unparsed, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		unparsed.ConnString = ""
		return nil, errors.New(strings.TrimPrefix(unparsed.Error(), "cannot parse ``: "))
	}
	return config, err
}

// login supplies the password once the server has said in which form it wants it. Tracing is the only
// way to hear of that from pgx, so it is the trace's io.Writer.
type login struct {
	attempt
	config   *pgconn.Config
	conn     net.Conn
	frontend *pgproto3.Frontend

	answered bool // whether the server has sent a message
	asked    bool // for a password
	settled  bool // whether the settings had one, so that there is no point in typing another
	refusal  error
}

func (l *login) watch(r io.Reader, w io.Writer) *pgproto3.Frontend {
	l.frontend = pgproto3.NewFrontend(r, w)
	l.frontend.Trace(l, pgproto3.TracerOptions{SuppressTimestamps: true})
	return l.frontend
}

func (l *login) Write(trace []byte) (int, error) {
	l.answered = l.answered || trace[0] == 'B'
	switch method := l.frontend.GetAuthType(); method {
	case pgproto3.AuthTypeGSS:
		l.refuse(errors.New("the server asks for GSSAPI (Kerberos), which rowtrace does not have"))
	case pgproto3.AuthTypeCleartextPassword, pgproto3.AuthTypeMD5Password, pgproto3.AuthTypeSASL:
		if !l.asked {
			l.supplyPassword(method == pgproto3.AuthTypeSASL)
		}
	}
	return len(trace), nil
}

func (l *login) supplyPassword(scram bool) {
	password := l.password(l.host)
	l.asked, l.settled = true, password != ""
	if password = cmp.Or(password, l.typed.Password); password == "" {
		l.refuse(ErrPassword) // an empty one would count as a failed login
	} else if scram {
		password = forSCRAM(password)
	}
	l.config.Password = password
}

func (l *login) refuse(reason error) {
	l.refusal = reason
	_ = l.conn.Close()
}

// explain sorts pgx's error by what may be tried next, and drops the made-up address from its words.
func (l *login) explain(err error) error {
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok {
		const cannotConnectNow, notAuthorized, poolerRefused = "57P03", "28000", "08P01"
		words := fmt.Sprintf("%s (SQLSTATE %s)", refusal.Message, refusal.Code)
		switch {
		case refusal.Code == cannotConnectNow:
			return passOver{reworded{words, refusal}}
		case !l.asked && (refusal.Code == notAuthorized || refusal.Code == poolerRefused):
			return wrongWay{reworded{words, refusal}}
		case l.asked && !l.settled && l.frontend.GetAuthType() != pgproto3.AuthTypeOk:
			return reworded{words, errors.Join(refusal, ErrPassword)}
		}
		return reworded{words, refusal}
	}
	if l.refusal != nil {
		return l.refusal
	}
	_, words, _ := strings.Cut(err.Error(), "(/): ")
	for _, stage := range []string{"dial error: ", "tls error: ", "failed to write startup message: ", "write failed: "} {
		words = strings.TrimPrefix(words, stage)
	}
	if err = (reworded{cmp.Or(words, err.Error()), err}); l.encrypted && !l.answered && !is[passOver](err) && !errors.Is(err, ErrPassphrase) {
		return wrongWay{err}
	}
	return err
}

// reworded is an error in other words.
type reworded struct {
	words string
	cause error
}

func (r reworded) Error() string { return r.words }
func (r reworded) Unwrap() error { return r.cause }

package libpq

import (
	"regexp"
	"slices"
	"strings"
)

// keyword is one of libpq's connection settings.
type keyword struct {
	variable string // in the environment
	fallback string
	choices  []string
	number   bool
	// refuses is true of the values that cannot be honoured.
	refuses func(value string) bool
	because string
}

func (k keyword) describe(name string) string {
	if k.variable == "" {
		return name
	}
	return name + " (" + k.variable + ")"
}

func oneOf(variable string, choices ...string) keyword {
	return keyword{variable: variable, fallback: choices[0], choices: choices}
}

func lacking(because string) keyword {
	return keyword{refuses: func(string) bool { return true }, because: because}
}

const (
	noGSSAPI = "it has no GSSAPI (Kerberos)"
	noOAuth  = "it has no OAuth"
	noKeys   = "it needs the password itself"
)

// keywords are all those of PostgreSQL 18's libpq.
var keywords = map[string]keyword{
	"service":              {variable: "PGSERVICE"},
	"servicefile":          {variable: "PGSERVICEFILE"},
	"host":                 {variable: "PGHOST"},
	"hostaddr":             {variable: "PGHOSTADDR"},
	"port":                 {variable: "PGPORT"},
	"dbname":               {variable: "PGDATABASE"},
	"user":                 {variable: "PGUSER"},
	"target_session_attrs": oneOf("PGTARGETSESSIONATTRS", "any", "read-write", "read-only", "primary", "standby", "prefer-standby"),
	"load_balance_hosts":   oneOf("PGLOADBALANCEHOSTS", "disable", "random"),

	"password":        {variable: "PGPASSWORD"},
	"passfile":        {variable: "PGPASSFILE"},
	"require_auth":    {variable: "PGREQUIREAUTH"},
	"channel_binding": oneOf("PGCHANNELBINDING", "prefer", "disable", "require"),
	"requirepeer":     {variable: "PGREQUIREPEER", refuses: func(string) bool { return !knowsPeers }, because: "it can tell a socket's owner only on Linux"},

	"options":                   {variable: "PGOPTIONS"},
	"application_name":          {variable: "PGAPPNAME"},
	"fallback_application_name": {},
	"client_encoding":           {variable: "PGCLIENTENCODING"},
	"min_protocol_version":      {variable: "PGMINPROTOCOLVERSION"},
	"max_protocol_version":      {variable: "PGMAXPROTOCOLVERSION"},

	"connect_timeout":     {variable: "PGCONNECT_TIMEOUT", fallback: "15", number: true}, // psql waits for ever
	"keepalives":          {fallback: "1", number: true},
	"keepalives_idle":     {number: true},
	"keepalives_interval": {number: true},
	"keepalives_count":    {number: true},
	"tcp_user_timeout":    {number: true},

	"sslmode":                  oneOf("PGSSLMODE", "prefer", "disable", "allow", "require", "verify-ca", "verify-full"),
	"sslnegotiation":           oneOf("PGSSLNEGOTIATION", "postgres", "direct"),
	"sslcertmode":              oneOf("PGSSLCERTMODE", "allow", "disable", "require"),
	"sslcert":                  {variable: "PGSSLCERT"},
	"sslkey":                   {variable: "PGSSLKEY"},
	"sslpassword":              {variable: "PGSSLPASSWORD"},
	"sslrootcert":              {variable: "PGSSLROOTCERT"},
	"sslcrl":                   {variable: "PGSSLCRL"},
	"sslcrldir":                {variable: "PGSSLCRLDIR"},
	"sslsni":                   {variable: "PGSSLSNI", fallback: "1"},
	"ssl_min_protocol_version": {variable: "PGSSLMINPROTOCOLVERSION", fallback: "TLSv1.2"},
	"ssl_max_protocol_version": {variable: "PGSSLMAXPROTOCOLVERSION"},
	"sslcompression":           {variable: "PGSSLCOMPRESSION"}, // an offer, which servers decline
	"sslkeylogfile":            lacking("it does not log TLS keys"),

	"gssencmode": {
		variable: "PGGSSENCMODE", fallback: "prefer", choices: []string{"prefer", "disable", "require"},
		refuses: func(value string) bool { return value == "require" }, because: noGSSAPI,
	},
	// These matter only once a server asks for GSSAPI, which is refused then.
	"krbsrvname":    {variable: "PGKRBSRVNAME"},
	"krbspn":        {},
	"gsslib":        {variable: "PGGSSLIB"},
	"gssdelegation": {variable: "PGGSSDELEGATION"},

	"oauth_issuer":        lacking(noOAuth),
	"oauth_client_id":     lacking(noOAuth),
	"oauth_client_secret": lacking(noOAuth),
	"oauth_scope":         lacking(noOAuth),
	"scram_client_key":    lacking(noKeys),
	"scram_server_key":    lacking(noKeys),
	"replication": {
		refuses: func(value string) bool {
			return !slices.Contains([]string{"0", "false", "off", "no"}, strings.ToLower(value))
		},
		because: "a replication connection cannot run its queries",
	},
}

// mistypedKeyword matches names that must not be left for the server to refuse: by then it has the password,
// over a connection without the protection that was meant.
var mistypedKeyword = regexp.MustCompile(`(?i)^(ssl|tls|gss|krb|oauth|scram_.*key|require|channel|host|port|user|db_?name)[^.]*$`)

// canonical rewrites the old and foreign spellings of a setting.
func canonical(name, value string) (string, string) {
	switch {
	case name == "database":
		return "dbname", value
	case name == "requiressl" && strings.HasPrefix(value, "1"), name == "ssl" && value == "true":
		return "sslmode", "require"
	case name == "requiressl":
		return "sslmode", "prefer"
	}
	return name, value
}

#!/bin/sh
# need.sh compiler|postgresql|pgbouncer|python|chromium|micromamba: installs a system package unless it is there already.
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

# get APT_PACKAGES DNF_PACKAGES BREW_ARGUMENTS
get() {
	sudo=
	[ "$(id -u)" = 0 ] || sudo=sudo
	if has apt-get; then
		echo "Installing $1"
		$sudo apt-get update -qq
		$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $1
	elif has dnf; then
		$sudo dnf install -y $2
	elif has brew; then
		brew install $3
	else
		echo "Please install your system's equivalent of: $1" >&2
		exit 1
	fi
}

has_postgresql() {
	for initdb in "${ROWTRACE_PG_BIN:-}/initdb" initdb /usr/lib/postgresql/*/bin/initdb /usr/pgsql-*/bin/initdb \
		/opt/homebrew/opt/postgresql*/bin/initdb /usr/local/opt/postgresql*/bin/initdb; do
		has "$initdb" && return
	done
	return 1
}

case $1 in
compiler)
	has cc || get build-essential gcc gcc
	has go || get golang-go golang go
	# From 1.21 on, Go fetches the toolchain that go.mod asks for.
	case $(cd / && go env GOVERSION) in
	go1.1? | go1.1?.* | go1.20*)
		echo "rowtrace needs Go 1.21 or newer, from https://go.dev/dl/" >&2
		exit 1
		;;
	esac
	;;
postgresql) has_postgresql || get postgresql "postgresql-server postgresql-contrib" postgresql@16 ;;
pgbouncer) has pgbouncer || has /usr/sbin/pgbouncer || get pgbouncer pgbouncer pgbouncer ;;
python) python3 -c 'import ensurepip' 2>/dev/null || get python3-venv python3 python ;;
chromium)
	has chromium || has chromium-browser || has google-chrome || [ -d "/Applications/Google Chrome.app" ] ||
		get "chromium fonts-dejavu-core fonts-liberation" chromium "--cask google-chrome"
	;;
micromamba)
	has micromamba || {
		echo "Please install micromamba, which fetches other versions of PostgreSQL from conda-forge." >&2
		exit 1
	}
	;;
*)
	echo "need.sh does not know $1" >&2
	exit 2
	;;
esac

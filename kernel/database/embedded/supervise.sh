# Runs a server for as long as standard input stays open. The kernel holds the other end
# of that pipe, so the server ends and its private folder goes however the kernel ends.
home=$1 bin=$2 data=$3 signal=$4 sync=$5
shift 5
trap 'rm -rf "$home"' EXIT

initialize() {
	"$bin/initdb" -D "$data" -U postgres -E UTF8 --auth-local=trust --auth-host=reject --locale=C $sync "$@" >/dev/null
}
# Sort by code point everywhere, but know the case of non-ASCII letters where the system does.
[ -f "$data/PG_VERSION" ] ||
	initialize --lc-ctype=C.UTF-8 2>/dev/null ||
	initialize --lc-ctype=en_US.UTF-8 2>/dev/null ||
	initialize || exit

exec 9<&0
"$bin/postgres" -D "$data" "$@" 9<&- &
server=$!
{
	read -r _ <&9
	# A server that is still starting ignores the signal.
	while kill "-$signal" "$server" 2>/dev/null; do sleep 1; done
} &
watcher=$!
wait "$server"
kill "$watcher" 2>/dev/null

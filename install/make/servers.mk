# The engine's tests on the oldest and the newest PostgreSQL, and behind a pooler. docs/testing.md describes them.
.PHONY: test-servers test-pooler

SERVER_VERSIONS ?= 13 18
# Under root a server runs as another user, who may not be able to enter this folder.
SERVERS ?= $(if $(filter 0,$(shell id -u)),/var/cache/rowtrace,$(CURDIR)/.cache)
SERVER_CASES ?= 100
SERVER_PACKAGES := ./provenance/internal/... ./magics ./kernel ./kernel/database/...
# The other tests keep settings, roles or temporary tables in their session, which a pooler does not allow.
POOLED_TESTS := Generated|DataFiles|WritesBetweenQuestions|EverySyntax
ON_VERSION = ROWTRACE_TEST_URL= ROWTRACE_PG_BIN='$(SERVERS)/postgresql-$*/bin'

test-servers: $(SERVER_VERSIONS:%=test-postgresql-%) test-pooler

# Go's cache of results cannot tell one server from another, hence -count. The pinned SQL follows one version's types and costs.
test-postgresql-%: need-compiler need-pgbouncer $(SERVERS)/postgresql-%/bin/initdb
	$(ON_VERSION) go test -count 1 -timeout 30m ./provenance -cases $(SERVER_CASES) $(FLAGS)
	$(ON_VERSION) go test -count 1 $(SERVER_PACKAGES) -skip PinnedSQL $(FLAGS)

test-pooler: need-compiler need-postgresql need-pgbouncer
	ROWTRACE_TEST_POOLER=1 go test -count 1 -timeout 30m ./provenance -run '$(POOLED_TESTS)' -cases $(SERVER_CASES) $(FLAGS)

.PRECIOUS: $(SERVERS)/postgresql-%/bin/initdb
$(SERVERS)/postgresql-%/bin/initdb: | need-micromamba
	umask 022 && micromamba create --yes --quiet --prefix '$(SERVERS)/postgresql-$*' --override-channels --channel conda-forge postgresql=$*

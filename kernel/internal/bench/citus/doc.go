// Package citus has only tests, which need a Citus cluster: see make test-citus.
package citus

package main

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"runtime"

	"github.com/rowtrace/rowtrace/kernel/database/embedded"
)

// startServer runs a server on the cached data. All settings but these are the embedded server's own.
func startServer(ctx context.Context, dir string) (*embedded.Server, error) {
	return embedded.Start(ctx, embedded.Options{Dir: dir, Settings: map[string]string{
		"shared_buffers": "2GB", // holds scale factor 1 with its indexes
		"work_mem":       "64MB",
		"autovacuum":     "off",
		// These two only shorten the load.
		"wal_level":       "minimal",
		"max_wal_senders": "0",
	}})
}

const settingsSQL = `SELECT split_part(current_setting('server_version'), ' ', 1), string_agg(name || '=' || current_setting(name), ' ' ORDER BY name)
FROM pg_settings
WHERE name IN ('shared_buffers', 'work_mem', 'jit', 'autovacuum', 'max_parallel_workers_per_gather', 'random_page_cost')`

func (b *bench) describeRun(ctx context.Context) error {
	server, err := b.rig.bare(ctx, settingsSQL)
	if err != nil {
		return err
	}
	b.printf("Scale factor %g on %s.\nPostgreSQL %s with `%s`.\n", b.scale, hardware(), *server.rows[0][0], *server.rows[0][1])
	b.printf("Another client commits every %s, and before each cell.\n", commitInterval)
	b.printf("Times are in ms, and are medians of %d. An empty cell's round trip, %s ms, is taken off each cell. The time limit is %s.\n",
		b.repeats, figure(b.rig.roundTrip), b.limit)
	return nil
}

func hardware() string {
	text := fmt.Sprintf("%s/%s, %d cores", runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	processors, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if model := regexp.MustCompile(`model name\s*: (.*)`).FindSubmatch(processors); model != nil {
		text += " (" + string(model[1]) + ")"
	}
	return text
}

// Package kernel runs notebook cells: SQL statements in order, and magics through a small interface.
package kernel

import (
	"context"

	"github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/database"
	"github.com/rowtrace/rowtrace/kernel/frame"
	"github.com/rowtrace/rowtrace/kernel/internal/variable"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/secret"
	"github.com/rowtrace/rowtrace/kernel/settings"
)

// Magics is the commands that a cell may hold beside SQL.
type Magics interface {
	// Run runs a line that begins with % or \.
	Run(ctx context.Context, cell *Cell, line string) error
	Complete(ctx context.Context, kernel *Kernel, code string, cursor int) jupyter.Completion
	// Inspect returns nil if it has nothing to say.
	Inspect(ctx context.Context, kernel *Kernel, code string, cursor int) jupyter.Bundle
}

// Kernel is what lasts from cell to cell. It is a jupyter.Handler.
type Kernel struct {
	Database  *database.Database
	Frames    *frame.Set
	Settings  *settings.Settings
	Variables *variable.Set

	magics  Magics
	version string
}

// New makes a kernel. It connects when a cell first needs it.
func New(magics Magics, version string) *Kernel {
	defaults := settings.Defaults()
	return &Kernel{
		Database: &database.Database{}, Frames: frame.NewSet(frame.NewStorage(defaults)), Settings: defaults,
		Variables: &variable.Set{}, magics: magics, version: version,
	}
}

// Close disconnects, and stops the embedded server.
func (k *Kernel) Close() { k.Database.Close() }

// Info describes the kernel.
func (k *Kernel) Info() jupyter.Info {
	return jupyter.Info{
		Implementation: "rowtrace",
		Version:        k.version,
		Banner:         "rowtrace " + k.version + ": PostgreSQL, with the provenance of any result row. Type %help to begin.",
		Language: map[string]any{
			"name": "sql", "version": "PostgreSQL 13+", "mimetype": "text/x-sql", "file_extension": ".sql",
			"codemirror_mode": "sql", "pygments_lexer": "postgresql",
		},
	}
}

// IsComplete reports whether a console should run the code.
func (k *Kernel) IsComplete(code string) bool {
	return cell.IsComplete(code, k.Database.BackslashEscapes())
}

// Complete offers completions at the cursor.
func (k *Kernel) Complete(ctx context.Context, code string, cursor int) jupyter.Completion {
	return k.magics.Complete(ctx, k, code, cursor)
}

// Inspect describes what is at the cursor.
func (k *Kernel) Inspect(ctx context.Context, code string, cursor int) jupyter.Bundle {
	return k.magics.Inspect(ctx, k, code, cursor)
}

// Redact hides the passwords in code.
func (k *Kernel) Redact(code string) string { return secret.Mask(code) }

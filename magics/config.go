package magics

import (
	"context"
	"slices"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/kernel/usage"
)

func init() {
	config := &magic{
		name:    "%config",
		summary: "Shows or changes the kernel's settings and limits.",
		details: "A size has a unit, as in 64MB. The value default resets a setting. Settings last until the kernel ends.",
		words:   "[NAME]", maxWords: 1,
		examples: []string{"%config", "%config display_rows=10 frame_storage=50GB"},
		run:      runConfig,
	}
	for _, setting := range settings.All {
		config.options = append(config.options, option{name: setting.Name, value: "VALUE", help: setting.Help + ". Default: " + setting.Value(settings.Defaults()) + "."})
	}
	register(config)
}

func runConfig(_ context.Context, cell *kernel.Cell, args arguments) error {
	changed := *cell.Settings // so that one wrong value changes nothing
	table := display.NewTable("setting", ">value", "limits")
	var known []string
	for _, setting := range settings.All {
		known = append(known, setting.Name)
		if args.has(setting.Name) {
			if err := setting.Set(&changed, args.given[setting.Name]); err != nil {
				return err
			}
		}
		if args.has(setting.Name) || strings.EqualFold(args.word(), setting.Name) || args.word() == "" && len(args.given) == 0 {
			table.Add(setting.Name, setting.Value(&changed), setting.Help)
		}
	}
	if name := args.word(); name != "" && !slices.Contains(known, strings.ToLower(name)) {
		return usage.Unknown("setting", name, known)
	}
	*cell.Settings = changed
	var document display.Document
	document.Table(table)
	cell.Show(&document)
	return nil
}

package magics

import (
	"context"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/frame"
)

func init() {
	register(&magic{
		name:    "%%frame",
		summary: "Names the result of the cell.",
		details: "The name works in later SQL like a view, and provenance is traced through it. A table or view of the same name wins. If the cell has several results, the last gets the name.",
		words:   "NAME", minWords: 1, maxWords: 1,
		examples: []string{"%%frame big_orders\nSELECT * FROM q18_tmp WHERE t_sum_qty > 300"},
		run: func(_ context.Context, cell *kernel.Cell, args arguments) error {
			name, err := frame.ParseName(args.word())
			if err != nil {
				return err
			}
			return cell.NameResult(name)
		},
	})
}

package magics

import (
	"context"
	"fmt"
	"strings"

	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/catalog"
	sqltext "github.com/rowtrace/rowtrace/kernel/cell"
	"github.com/rowtrace/rowtrace/kernel/display"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

const (
	maxListed    = 1000
	maxDescribed = 20
)

// relationKinds turns psql's letters into pg_class.relkind.
var relationKinds = strings.NewReplacer("t", "rp", "i", "iI", "s", "S", "E", "f")

func runList(ctx context.Context, cell *kernel.Cell, command string, pattern catalog.Pattern, verbose bool) error {
	if _, err := cell.Database.Conn(ctx); err != nil {
		return err
	}
	objects := cell.Database.Catalog(ctx)
	var listing catalog.Listing
	var err error
	switch command {
	case "l":
		listing, err = objects.ListDatabases(ctx, pattern, verbose)
	case "dn":
		listing, err = objects.ListSchemas(ctx, pattern, verbose)
	case "df":
		listing, err = objects.ListFunctions(ctx, pattern, verbose)
	case "du":
		listing, err = objects.ListRoles(ctx, pattern, verbose)
	case "d":
		if pattern.Text != "" {
			return runDescribe(ctx, cell, objects, pattern, verbose)
		}
		command = "dtvmsE"
		fallthrough
	default:
		listing, err = objects.ListRelations(ctx, relationKinds.Replace(command[1:]), pattern, verbose)
	}
	if err == nil {
		cell.Show(describeListings(listing))
	}
	return err
}

func runDescribe(ctx context.Context, cell *kernel.Cell, objects catalog.Catalog, pattern catalog.Pattern, verbose bool) error {
	describe := objects.DescribeMatching
	if verbose {
		describe = objects.DescribeInFull
	}
	listings, err := describe(ctx, pattern, maxDescribed+1)
	if err != nil {
		return err
	}
	if len(listings) > 0 {
		document := describeListings(listings[:min(len(listings), maxDescribed)]...)
		if len(listings) > maxDescribed {
			document.Caption(fmt.Sprintf("the first %d that match", maxDescribed))
		}
		cell.Show(document)
		return nil
	}
	if frame := cell.Frames.Lookup(sqltext.Fold(pattern.Text)); frame != nil {
		cell.Show(describeFrame(frame))
		return nil
	}
	var known []string
	relations, _ := objects.Relations(ctx, catalog.Name{})
	for _, relation := range relations {
		known = append(known, relation.Name)
	}
	return usage.Unknown("relation", pattern.Text, known)
}

func describeListings(listings ...catalog.Listing) *display.Document {
	document := &display.Document{}
	for i, listing := range listings {
		if i > 0 {
			document.Raw("\n", "<br>")
		}
		document.Title(listing.Title)
		table := display.NewTable(listing.Columns...)
		for _, row := range listing.Rows[:min(len(listing.Rows), maxListed)] {
			table.Add(row...)
		}
		if document.Table(table); len(listing.Rows) > maxListed {
			document.Caption(fmt.Sprintf("first %s of %s", display.Number(maxListed), display.Number(len(listing.Rows))), "narrow it with a pattern")
		} else if len(listing.Rows) == 0 {
			document.Caption("none")
		}
		for _, section := range listing.Sections {
			document.Heading(section.Heading)
			document.Preformatted(strings.Join(section.Lines[:min(len(section.Lines), maxListed)], "\n"))
		}
	}
	return document
}

func describeFrame(frame *provenance.Frame) *display.Document {
	listing := catalog.Listing{Title: "Frame " + frame.Name, Columns: []string{"Column", "Type"}}
	for _, column := range frame.Columns {
		listing.Rows = append(listing.Rows, []string{column.Name, column.Type})
	}
	document := describeListings(listing)
	document.Caption(display.Count(frame.Rows.Len(), "row"))
	document.Code(frame.SQL)
	return document
}

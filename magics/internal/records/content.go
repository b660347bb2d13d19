package records

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/rowtrace/rowtrace/kernel/settings"
	"github.com/rowtrace/rowtrace/kernel/usage"
	"github.com/rowtrace/rowtrace/provenance"
)

// Real tables seldom pack to less than a fiftieth of their size.
const (
	alwaysUnpacked = 256 << 20
	maxPacking     = 200
	maxZipped      = 4 << 30
	maxLayers      = 3
)

// content is a file's bytes, with whatever they were packed in taken off.
type content struct {
	name string
	size int64 // as stored
	// read starts again at the first byte, and stops when ctx ends.
	read    func(ctx context.Context) io.Reader
	direct  *io.SectionReader // nil if the bytes can only be read in order
	limit   int64
	done    float64
	closers []io.Closer
}

type readerFunc func([]byte) (int, error)

func (r readerFunc) Read(p []byte) (int, error) { return r(p) }

func failing(err error) io.Reader { return readerFunc(func([]byte) (int, error) { return 0, err }) }

func (c *content) open(path string, limit int64) (err error) {
	if c.size, err = Size(path); err != nil {
		return err
	}
	handle, err := os.Open(path)
	if err != nil {
		return usage.Errorf("Cannot read the file: %v.", err)
	}
	c.name, c.limit, c.closers, c.direct = path, limit, []io.Closer{handle}, io.NewSectionReader(handle, 0, c.size)
	c.read = func(ctx context.Context) io.Reader {
		return c.tracked(ctx, io.NewSectionReader(handle, 0, c.size), c.size)
	}
	return nil
}

// Close releases the file.
func (c *content) Close() {
	for _, closer := range c.closers {
		_ = closer.Close()
	}
}

// Done is the share of the file that the current Scan has read. Only its Visitor may call it.
func (c *content) Done() float64 { return c.done }

func (c *content) tracked(ctx context.Context, from io.Reader, size int64) io.Reader {
	var offset int64
	return readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		n, err := from.Read(p)
		offset += int64(n)
		c.done = float64(offset) / float64(max(size, 1))
		return n, err
	})
}

func (c *content) newSpool(blocksInMemory int) *spool {
	made := &spool{inMemory: blocksInMemory}
	c.closers = append(c.closers, made)
	return made
}

// randomAccess is for formats that cannot be read from start to end.
func (c *content) randomAccess(ctx context.Context) (*io.SectionReader, error) {
	if c.direct != nil {
		return c.direct, nil
	}
	unpacked := c.newSpool(0)
	size, err := io.Copy(unpacked, c.read(ctx))
	return io.NewSectionReader(unpacked, 0, size), err
}

// unpack takes off compression and archives, and returns the first bytes of what they hold, or else a workbook.
// It clears part if that named a file in an archive.
func (c *content) unpack(ctx context.Context, part *string) (start []byte, workbook *zip.Reader, err error) {
	for range maxLayers + 1 {
		if start, err = head(c.read(ctx)); err != nil {
			return nil, nil, err
		}
		switch starts := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }; {
		case starts("\x1f\x8b"):
			c.decompress("gzip", func(from io.Reader) (io.Reader, error) { return gzip.NewReader(from) })
		case starts("\x28\xb5\x2f\xfd"):
			c.decompress("zstd", func(from io.Reader) (io.Reader, error) {
				return zstd.NewReader(from, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(128<<20))
			})
		case starts("BZh") && bytes.HasPrefix(start[min(4, len(start)):], []byte("1AY&SY")):
			c.decompress("bzip2", func(from io.Reader) (io.Reader, error) { return bzip2.NewReader(from), nil })
		case starts("PK\x03\x04"), starts("PK\x05\x06"):
			if workbook, err = c.unzip(ctx, part); workbook != nil || err != nil {
				return nil, workbook, err
			}
		default:
			return start, nil, nil
		}
	}
	return nil, nil, usage.Errorf("The file is packed more than %d times over. Unpack it first.", maxLayers)
}

func (c *content) checkUnpacked(unpacked, packed, most int64) error {
	limit := cmp.Or(c.limit, min(most, max(alwaysUnpacked, maxPacking*min(packed, c.size))))
	if unpacked <= limit && unpacked >= 0 {
		return nil
	}
	return usage.Limitf("The file of %s unpacks to more than its limit of %s. If you trust it, raise the limit with unpack=GIGABYTES.",
		settings.FormatSize(c.size), settings.FormatSize(limit>>20<<20))
}

// damaged blames the file for an error, unless that is already one for the user.
func damaged(ctx context.Context, format string, err error) error {
	if _, ours := errors.AsType[*provenance.Error](err); ours || err == nil || errors.Is(err, io.EOF) || ctx.Err() != nil {
		return err
	}
	return usage.Errorf("The %s file is damaged or incomplete: %v.", format, err)
}

func (c *content) decompress(format string, open func(io.Reader) (io.Reader, error)) {
	packed := c.read
	c.direct, c.read = nil, func(ctx context.Context) io.Reader {
		var in, out int64
		stored := packed(ctx)
		reader, err := open(bufio.NewReaderSize(readerFunc(func(p []byte) (int, error) {
			n, err := stored.Read(p)
			in += int64(n)
			return n, err
		}), 64<<10))
		return readerFunc(func(p []byte) (n int, _ error) {
			if err == nil {
				n, err = reader.Read(p)
				out += int64(n)
				err = cmp.Or(c.checkUnpacked(out, in, 1<<62), ctx.Err(), err)
			}
			return n, damaged(ctx, format, err)
		})
	}
}

// member reads a file in an archive. The library holds it to the size that it claims.
func (c *content) member(ctx context.Context, file *zip.File) io.Reader {
	if err := c.checkUnpacked(int64(file.UncompressedSize64), int64(file.CompressedSize64), maxZipped); err != nil {
		return failing(err)
	}
	if file.Flags&1 != 0 {
		return failing(usage.Errorf("The zip archive has a password. Unpack it first."))
	}
	reader, err := file.Open()
	if err != nil {
		return failing(usage.Errorf("Cannot unpack %s: %v. Unpack the archive first.", usage.Shorten(file.Name), err))
	}
	return c.tracked(ctx, readerFunc(func(p []byte) (int, error) {
		n, err := reader.Read(p)
		return n, damaged(ctx, "zip", err)
	}), int64(file.UncompressedSize64))
}

// unzip returns the archive if it is a workbook, and otherwise moves on to the file in it.
func (c *content) unzip(ctx context.Context, part *string) (*zip.Reader, error) {
	stored, err := c.randomAccess(ctx)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(stored, stored.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name in it is used as a path
		return nil, usage.Errorf("The zip archive or workbook is damaged or incomplete: %v.", err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	var files []*zip.File
	var names []string
	for _, file := range archive.File {
		switch name := path.Base(file.Name); {
		case file.Name == "[Content_Types].xml" || file.Name == "xl/workbook.xml":
			return archive, nil
		case file.Name == "META-INF/manifest.xml":
			return nil, usage.Errorf("The file is an OpenDocument file, such as .ods. Save it as xlsx or CSV.")
		case !file.FileInfo().IsDir() && name[0] != '.' && !strings.HasPrefix(file.Name, "__MACOSX/") && name != "Thumbs.db":
			files, names = append(files, file), append(names, file.Name)
		}
	}
	at := slices.IndexFunc(names, func(name string) bool { return name == *part })
	switch {
	case at >= 0:
		*part = ""
	case len(files) == 1:
		at = 0
	case len(files) == 0:
		return nil, usage.Errorf("The zip archive is empty.")
	case *part != "":
		return nil, usage.Unknown("file", *part, names)
	default:
		return nil, usage.Errorf("The zip archive holds %d files. Choose one with part=: %s.", len(names), usage.Shorten(strings.Join(names, ", ")))
	}
	c.name, c.direct, c.read = names[at], nil, func(ctx context.Context) io.Reader { return c.member(ctx, files[at]) }
	return nil, nil
}

package rk

import (
	"bufio"
	"bytes"
	"io"
	"os"

	"github.com/rowtrace/rowtrace/provenance/internal/fault"
)

// spool is bytes that are appended, and then read. Past a small size they go to a file that has no name,
// so that nobody else can open it and no crash leaves it behind.
type spool struct {
	file   *os.File
	onDisk int64
	tail   []byte
}

func (s *spool) size() int64 { return s.onDisk + int64(len(s.tail)) }

func (s *spool) append(data []byte) (err error) {
	const mostInMemory = 256 << 10
	if s.tail = append(s.tail, data...); len(s.tail) < mostInMemory {
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "rowtrace-keys-"); err == nil {
			err = os.Remove(s.file.Name())
		}
	}
	if err == nil {
		_, err = s.file.WriteAt(s.tail, s.onDisk)
	}
	if err != nil {
		return fault.New(fault.Limit, "The keys could not be kept on the kernel's disk: %v. Free some space in TMPDIR, or choose fewer keys.", err)
	}
	s.onDisk, s.tail = s.size(), nil
	return nil
}

func (s *spool) from(offset int64) *bufio.Reader {
	var rest io.Reader = bytes.NewReader(s.tail[max(offset-s.onDisk, 0):])
	if offset < s.onDisk {
		rest = io.MultiReader(io.NewSectionReader(s.file, offset, s.onDisk-offset), rest)
	}
	return bufio.NewReader(rest)
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close() // nothing is lost: the file has no name
	}
}

package records

import (
	"bytes"
	"io"
	"os"

	"github.com/rowtrace/rowtrace/kernel/usage"
)

const spoolBlock = 256 << 10

// spool is written once and then read at will. It keeps some blocks in memory, and the rest in a file with no name.
type spool struct {
	inMemory int // how many blocks
	blocks   [][]byte
	file     *os.File
	onDisk   int64
	tail     []byte
}

func (s *spool) Size() int64 { return int64(len(s.blocks))*spoolBlock + s.onDisk + int64(len(s.tail)) }

func (s *spool) Write(data []byte) (int, error) {
	for rest := data; len(rest) > 0; {
		room := min(len(rest), spoolBlock-len(s.tail))
		if s.tail, rest = append(s.tail, rest[:room]...), rest[room:]; len(s.tail) < spoolBlock {
			break
		}
		if len(s.blocks) < s.inMemory {
			s.blocks = append(s.blocks, bytes.Clone(s.tail))
		} else if err := s.spill(); err != nil {
			return 0, usage.Limitf("There is no room to unpack the file: %v. Free some space, or start Jupyter with TMPDIR on a larger disk.", err)
		}
		s.tail = s.tail[:0]
	}
	return len(data), nil
}

func (s *spool) spill() (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "rowtrace-load-"); err != nil {
			return err
		}
		_ = os.Remove(s.file.Name())
	}
	s.onDisk += spoolBlock
	_, err = s.file.Write(s.tail)
	return err
}

func (s *spool) ReadAt(to []byte, offset int64) (read int, err error) {
	kept := int64(len(s.blocks)) * spoolBlock
	for read < len(to) && err == nil {
		n := 0
		switch at := offset + int64(read); {
		case at < kept:
			n = copy(to[read:], s.blocks[at/spoolBlock][at%spoolBlock:])
		case at < kept+s.onDisk:
			n, err = s.file.ReadAt(to[read:][:min(int64(len(to)-read), kept+s.onDisk-at)], at-kept)
		case at < s.Size():
			n = copy(to[read:], s.tail[at-kept-s.onDisk:])
		default:
			err = io.EOF
		}
		read += n
	}
	return read, err
}

func (s *spool) Close() error {
	if s.file == nil {
		return nil
	}
	return s.file.Close()
}

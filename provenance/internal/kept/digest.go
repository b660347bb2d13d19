package kept

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
)

// Digest is a Store that keeps only a sum of its rows' hashes, which is the same for the same rows in any order.
type Digest struct {
	rows int64
	sum  [2]uint64
}

// Len returns the number of rows.
func (d *Digest) Len() int64 { return d.rows }

// Append adds a row, and never fails.
func (d *Digest) Append(row Row) error {
	hash := sha256.Sum256([]byte(Key(row)))
	d.rows++
	for i := range d.sum {
		d.sum[i] += binary.LittleEndian.Uint64(hash[8*i:])
	}
	return nil
}

// Scan always fails.
func (d *Digest) Scan(Range, func(Row) error) error {
	return errors.New("a digest keeps no rows")
}

package trace

import (
	"encoding/binary"
	"fmt"
	"os"

	"github.com/quanta-sim/quanta/internal/decimal"
)

// A record is a row's values as the file has them.
type record struct {
	arrival, size decimal.Number
	shift         int64 // see arrivals
	kind          int
	id            []byte
}

// A spool keeps records in about the space of their text: the latest block in
// memory, and those before it in a temporary file.
type spool struct {
	file scratch
	ends []int64 // of the blocks in the file
	tail []byte
}

const spoolBlock = 512 << 10

func (s *spool) add(r *record) error {
	b := s.tail
	for _, n := range [...]int64{r.arrival.Digits, int64(r.arrival.Exp), r.size.Digits, int64(r.size.Exp), r.shift, int64(r.kind), int64(len(r.id))} {
		b = binary.AppendVarint(b, n)
	}
	if s.tail = append(b, r.id...); len(s.tail) < spoolBlock {
		return nil
	}
	start := s.start(len(s.ends))
	s.ends = append(s.ends, start+int64(len(s.tail)))
	err := s.file.writeAt(s.tail, start)
	s.tail = s.tail[:0]
	return err
}

func (s *spool) start(block int) int64 {
	if block == 0 {
		return 0
	}
	return s.ends[block-1]
}

// A spoolReader goes through a full spool. Many can at once.
type spoolReader struct {
	spool        *spool
	block        int
	buffer, rest []byte
}

// next reads a record, of which there must be one more.
func (s *spoolReader) next(r *record) error {
	if len(s.rest) == 0 {
		if err := s.load(); err != nil {
			return err
		}
	}
	var values [7]int64
	b := s.rest
	for i := range values {
		n := 0
		values[i], n = binary.Varint(b)
		b = b[n:]
	}
	r.arrival, r.size = decimal.Number{Digits: values[0], Exp: int(values[1])}, decimal.Number{Digits: values[2], Exp: int(values[3])}
	r.shift, r.kind, r.id, s.rest = values[4], int(values[5]), b[:values[6]], b[values[6]:]
	return nil
}

func (s *spoolReader) load() error {
	if s.block == len(s.spool.ends) {
		s.rest = s.spool.tail
		return nil
	}
	start := s.spool.start(s.block)
	size := int(s.spool.ends[s.block] - start)
	if len(s.buffer) < size {
		s.buffer = make([]byte, size+size/8)
	}
	s.block, s.rest = s.block+1, s.buffer[:size]
	return s.spool.file.readAt(s.rest, start)
}

// A scratch is a temporary file, made at its first write.
type scratch struct {
	file  *os.File
	named bool
}

func (s *scratch) writeAt(b []byte, offset int64) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "quanta-"); err != nil {
			return scratchError(err)
		}
		// Where an open file can lose its name, not even a kill leaves it behind.
		s.named = os.Remove(s.file.Name()) != nil
	}
	_, err = s.file.WriteAt(b, offset)
	return scratchError(err)
}

func (s *scratch) readAt(b []byte, offset int64) error {
	_, err := s.file.ReadAt(b, offset)
	return scratchError(err)
}

func scratchError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("a long trace needs a temporary file, in the folder that TMPDIR names: %w", err)
}

func (s *scratch) close() {
	if s.file == nil {
		return
	}
	_ = s.file.Close() // Nothing in it is wanted any more.
	if s.named {
		_ = os.Remove(s.file.Name())
	}
}

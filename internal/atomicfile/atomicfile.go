// Package atomicfile writes output files that appear whole or not at all, and
// never in place of an input.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/quanta-sim/quanta/internal/fault"
)

// Check finds, before any work is done, a path that cannot be written or that
// is one of the inputs under any name.
func Check(path string, inputs ...string) error {
	if target, err := os.Stat(path); err == nil {
		if target.IsDir() {
			return fault.Input("%s is a folder; name a file", path)
		}
		if !target.Mode().IsRegular() {
			return nil
		}
		for _, input := range inputs {
			if source, err := os.Stat(input); err == nil && os.SameFile(source, target) {
				return fault.Input("%s is also an input, and would be overwritten; name another file", path)
			}
		}
	}
	f, err := createBeside(resolve(path))
	if err != nil {
		return fault.Input("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

// Write makes the file that fill writes. If anything fails, whatever was at the
// path is left as it was. A device or a pipe is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && info.Mode()&(fs.ModeDevice|fs.ModeNamedPipe) != 0 {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return fillAndClose(f, fill)
	}
	path = resolve(path)
	f, err := createBeside(path)
	if err != nil {
		return err
	}
	if err = fillAndClose(f, fill); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // The first error is the one to tell.
	}
	return err
}

// resolve follows a link, which a rename would replace.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// createBeside is os.CreateTemp with the permissions of an ordinary file.
func createBeside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".quanta-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func fillAndClose(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	err := fill(w)
	if err == nil {
		err = w.Flush()
	}
	return errors.Join(err, f.Close())
}

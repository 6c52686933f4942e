package papers

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/quanta-sim/quanta/internal/atomicfile"
	"github.com/quanta-sim/quanta/internal/fault"
)

// ledgerFile has a line for each file that was ever written here: its SHA-256 and its name.
const ledgerFile = ".quanta-reproduce"

// A folder collects the output in memory, and replaces only what it wrote itself.
// Its files go by their paths from dir, with forward slashes.
type folder struct {
	dir    string
	ledger map[string]bool
	files  map[string][]byte
	err    error
}

// openFolder finds what would stop the papers' files being written. It changes nothing.
func openFolder(dir string, chosen []paper) (*folder, error) {
	if dir == "" {
		return nil, fault.Input("name a folder for the pages, as in --out papers")
	}
	f := &folder{dir: dir, ledger: map[string]bool{}, files: map[string][]byte{}}
	for line := range strings.Lines(string(f.read(ledgerFile))) {
		f.ledger[line] = true
	}
	names := []string{pageFile}
	for _, p := range chosen {
		names = append(names, f.inTheWay(p)...)
	}
	for _, name := range names {
		if err := f.check(name); err != nil {
			return nil, err
		}
	}
	return f, writable(f.path(ledgerFile))
}

// inTheWay lists the files that a paper may write. Those of figures and tables are
// named only by the results, so any that is there and named like one counts.
func (f *folder) inTheWay(p paper) []string {
	names := []string{pageFile, claimsFile}
	for _, e := range p.experiments {
		names = append(names, e.modelFile(), e.resultsFile())
	}
	for _, pattern := range []string{"figure-*.svg", "figure-*.csv", "table-*.csv"} {
		found, _ := fs.Glob(os.DirFS(f.path(p.name)), pattern) // The patterns are well formed.
		names = append(names, found...)
	}
	for i, name := range names {
		names[i] = path.Join(p.name, name)
	}
	return names
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, filepath.FromSlash(name)) }

// read returns nothing for what is not a plain file, or cannot be read.
func (f *folder) read(name string) []byte {
	if info, err := os.Stat(f.path(name)); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	content, _ := os.ReadFile(f.path(name))
	return content
}

func entry(name string, content []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name)
}

func (f *folder) check(name string) error {
	if _, err := os.Lstat(f.path(name)); err == nil && !f.ledger[entry(name, f.read(name))] {
		return fault.Input("%s would be lost: it is not from an earlier reproduce, or was changed since; move it or name another folder", f.path(name))
	}
	return writable(f.path(name))
}

// writable tries the first part of a path that does not exist yet.
func writable(file string) error {
	for parent := filepath.Dir(file); ; file, parent = parent, filepath.Dir(parent) {
		if _, err := os.Lstat(parent); err != nil && parent != file {
			continue
		}
		if info, err := os.Stat(parent); err != nil || !info.IsDir() {
			return fault.Input("%s is not a folder; name another for the output", parent)
		}
		return atomicfile.Check(file)
	}
}

func (f *folder) add(name string, write func(io.Writer) error) {
	var b bytes.Buffer
	f.err = errors.Join(f.err, write(&b))
	f.files[name] = b.Bytes()
}

func copyOf(content []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
}

// commit writes each file whole. The ledger goes first, so that a run which is
// killed leaves no file that the next would take for someone else's.
func (f *folder) commit() error {
	if f.err != nil {
		return f.err
	}
	names := slices.Sorted(maps.Keys(f.files))
	for _, name := range names { // again, since the work took a while
		if err := f.check(name); err != nil {
			return err
		}
		f.ledger[entry(name, f.files[name])] = true
	}
	f.files[ledgerFile] = []byte(strings.Join(slices.Sorted(maps.Keys(f.ledger)), ""))
	for _, name := range append([]string{ledgerFile}, names...) {
		if err := os.MkdirAll(filepath.Dir(f.path(name)), 0o777); err != nil {
			return err
		}
		if err := atomicfile.Write(f.path(name), copyOf(f.files[name])); err != nil {
			return err
		}
	}
	return nil
}

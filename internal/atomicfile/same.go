package atomicfile

import (
	"os"
	"path/filepath"
)

// Same reports whether two outputs, which need not exist yet, would be one file.
func Same(a, b string) bool {
	a, b = resolve(a), resolve(b)
	first, errA := os.Stat(filepath.Dir(a))
	second, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(first, second) && filepath.Base(a) == filepath.Base(b)
}

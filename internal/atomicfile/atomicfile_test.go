package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/internal/fault"
)

func TestAFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	dir := t.TempDir()
	path, broken := filepath.Join(dir, "log.csv"), errors.New("broken")
	write := func(text string, then error) error {
		return Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, then)
		})
	}
	require.NoError(t, write("old", nil))
	require.ErrorIs(t, write("new", broken), broken)
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(text))
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, files, 1)
}

func TestCheckRefusesAnInputUnderAnyName(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("input", nil, 0o644))
	require.NoError(t, os.Link("input", "link"))
	for _, path := range []string{"input", "./input", "link", ".", "missing/log.csv"} {
		require.ErrorIs(t, Check(path, "input"), fault.ErrInput, path)
	}
	assert.NoError(t, Check("log.csv", "input"))
}

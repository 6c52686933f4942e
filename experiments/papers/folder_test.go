package papers

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/quanta-sim/quanta/experiments"
)

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(content)
		return err
	}))
	return files
}

func TestAFileInTheWayIsFoundBeforeTheWork(t *testing.T) {
	for _, name := range []string{
		"index.html", "index.html/inner", "time-sharing", "time-sharing/models", "time-sharing/claims.csv",
		"time-sharing/figure-1.svg", "cyclic-priority/models/cycles.yaml", "cyclic-priority/results/cycles.csv",
	} {
		dir := t.TempDir()
		write(t, dir, name, "mine")
		_, err := Reproduce(t.Context(), dir, Options{Progress: func(float64) { require.Fail(t, "the work started", name) }})
		require.ErrorIs(t, err, experiments.ErrInput, name)
		assert.Equal(t, map[string]string{name: "mine"}, contents(t, dir))
	}
}

func TestOnlyItsOwnUnchangedFilesAreReplaced(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "notes.txt", "mine")
	commit := func(content string, meanwhile func()) error {
		f, err := openFolder(dir, nil)
		require.NoError(t, err)
		f.add("paper/figure.svg", copyOf([]byte(content)))
		meanwhile()
		return f.commit()
	}
	require.NoError(t, commit("first", func() {}))
	require.NoError(t, commit("second", func() {}))
	assert.Equal(t, "second", contents(t, dir)["paper/figure.svg"])

	require.ErrorIs(t, commit("third", func() { write(t, dir, "paper/figure.svg", "edited") }), experiments.ErrInput)
	assert.Equal(t, "edited", contents(t, dir)["paper/figure.svg"])
	assert.Equal(t, "mine", contents(t, dir)["notes.txt"])
}

func TestAnInterruptedRunWritesNothing(t *testing.T) {
	parent := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Reproduce(ctx, filepath.Join(parent, "a", "b"), Options{Quick: true, Progress: func(float64) { cancel() }})
	require.ErrorIs(t, err, context.Canceled)
	entries, err := os.ReadDir(parent)
	require.NoError(t, err)
	assert.Empty(t, entries)
}

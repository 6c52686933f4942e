// Package examples holds the models that "quanta example" prints.
package examples

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"github.com/quanta-sim/quanta/internal/fault"
	"github.com/quanta-sim/quanta/internal/text"
)

//go:embed *.yaml
var files embed.FS

// Names lists the examples, those of the main job first.
func Names() []string {
	names := []string{"limited-rr-loss", "limited-rr-waiting"}
	paths, _ := fs.Glob(files, "*.yaml") // The pattern is well formed.
	for _, path := range paths {
		if name := strings.TrimSuffix(path, ".yaml"); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Text returns an example's model file.
func Text(name string) (string, error) {
	data, err := files.ReadFile(strings.TrimSuffix(name, ".yaml") + ".yaml")
	if err != nil {
		return "", fault.Input("there is no example %q; the nearest is %q, of %s", name, text.Nearest(name, Names()), strings.Join(Names(), ", "))
	}
	return string(data), nil
}

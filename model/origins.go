package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/quanta-sim/quanta/internal/fault"
	"github.com/quanta-sim/quanta/internal/pb"
	"github.com/quanta-sim/quanta/internal/text"
)

// origins knows where each value came from, for errors. Its paths count
// classes and cycles from 1: "classes.2.service.mean".
type origins struct {
	file      string
	lines     map[string]int
	overrides []override // later ones win
}

type override struct{ path, source string }

func (o *origins) of(path string) string {
	for _, ov := range slices.Backward(o.overrides) {
		if path == ov.path || strings.HasPrefix(path, ov.path+".") {
			return ov.source
		}
	}
	for p := path; p != ""; p = p[:max(0, strings.LastIndexByte(p, '.'))] {
		if line, ok := o.lines[p]; ok {
			return o.file + ":" + strconv.Itoa(line)
		}
	}
	if o.file == "" {
		return "model"
	}
	return o.file
}

func join(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}

// spell writes a path as a user would, with the class's name.
func spell(m *pb.Model, path string) string {
	if path == "" {
		return "the model"
	}
	parts := strings.SplitN(path, ".", 3)
	if len(parts) > 1 && parts[0] == "classes" {
		if i, err := strconv.Atoi(parts[1]); err == nil && i >= 1 && i <= len(m.Classes) && m.Classes[i-1].GetName() != "" {
			parts[1] = m.Classes[i-1].GetName()
		}
	}
	return strings.Join(parts, ".")
}

// problem words a fault in a key: "loss.yaml:4: station.quantum must be above 0".
func problem(source, key, format string, args ...any) error {
	return fault.Input("%s", text.Line(source+": "+key+" "+fmt.Sprintf(format, args...)))
}

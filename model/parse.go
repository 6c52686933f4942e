package model

import (
	"errors"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/quanta-sim/quanta/internal/fault"
)

// parseFile turns a file's bytes into a YAML tree without aliases.
func parseFile(name string, r io.Reader) (*yaml.Node, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err != nil {
		return nil, fault.Input("%w", err)
	}
	if len(data) > maxFileSize {
		return nil, fault.Input("%s: a model file may have at most %d MiB; put measured values in a file of their own", name, maxFileSize>>20)
	}
	root, err := parseText(string(data))
	if errors.Is(err, io.EOF) {
		return nil, fault.Input("%s: the file is empty; \"quanta example\" lists models to start from", name)
	}
	if err != nil {
		return nil, fault.Input("%s%s", name, withLine(err))
	}
	return root, nil
}

// withLine words a parser's error to follow a file's name: ":4: what is wrong".
func withLine(err error) string {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(message, "line "); ok {
		return ":" + rest
	}
	return ": " + message
}

func parseText(s string) (*yaml.Node, error) {
	var doc, extra yaml.Node
	dec := yaml.NewDecoder(strings.NewReader(s))
	if err := dec.Decode(&doc); err != nil {
		return nil, err
	}
	if err := dec.Decode(&extra); err == nil && !isNull(extra.Content[0]) {
		return nil, errors.New("there is a second YAML document; a file holds one model")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	budget := maxNodes
	if err := resolve(doc.Content[0], 0, &budget); err != nil {
		return nil, err
	}
	return doc.Content[0], nil
}

// resolve replaces aliases by what they stand for, within limits: a few lines
// of them can stand for billions of values.
func resolve(n *yaml.Node, depth int, budget *int) error {
	if *budget--; *budget < 0 {
		return errors.New("there are more than a million values, with aliases expanded")
	}
	if depth > maxDepth {
		return errors.New("values are nested more than 32 deep")
	}
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		if err := resolve(n.Content[i], depth+1, budget); err != nil {
			return err
		}
	}
	return nil
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }

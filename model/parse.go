package model

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/quanta-sim/quanta/internal/charset"
	"github.com/quanta-sim/quanta/internal/fault"
	"github.com/quanta-sim/quanta/internal/text"
)

// parseFile turns a file's bytes into a YAML tree without aliases.
func parseFile(name string, r io.Reader) (root *yaml.Node, warnings []string, err error) {
	var data []byte
	if r, err = charset.NewReader(r, ""); err == nil {
		data, err = io.ReadAll(io.LimitReader(r, maxFileSize+1))
	}
	if err != nil {
		return nil, nil, fault.Input("%s: %w", name, err)
	}
	if len(data) > maxFileSize {
		return nil, nil, fault.Input("%s: a model file may have at most %d MiB; put measured values in a file of their own", name, maxFileSize>>20)
	}
	source, guessed := charset.String(data)
	if guessed {
		warnings = append(warnings, name+": the text is not UTF-8, so it is read as "+charset.Fallback+"; save it as UTF-8 if names look wrong")
	}
	source = tidy(source)
	if root, err = parseText(source); errors.Is(err, io.EOF) {
		return nil, nil, fault.Input("%s: the file is empty; \"quanta example\" lists models to start from", name)
	} else if err != nil {
		return nil, nil, fault.Input("%s", text.Line(name+withLine(err, source)))
	}
	return root, warnings, nil
}

// tidy mends what is sound as JSON, or looks sound on a screen, but is no YAML.
func tidy(source string) string {
	source = strings.NewReplacer("\u00a0", " ", "\ufeff", "", "\u200b", "", "\x1a", "").Replace(source)
	// Markdown's fences, and the comments that editors allow in JSON.
	source = regexp.MustCompile("(?m)^[ \t]*(```|//).*$").ReplaceAllString(source, "")
	if json.Valid([]byte(source)) {
		// The parser knows neither \/ nor surrogate pairs. JSON has no tabs but those between values.
		source = regexp.MustCompile(`\\[\\/]|(?i:\\ud[89ab]..\\ud[c-f]..)`).ReplaceAllStringFunc(source, func(escape string) string {
			var char string
			if escape == `\\` || json.Unmarshal([]byte(`"`+escape+`"`), &char) != nil {
				return escape
			}
			return char
		})
		return strings.ReplaceAll(source, "\t", " ")
	}
	return regexp.MustCompile(`(?m)^[ \t]+(#|$)`).ReplaceAllString(source, "$1")
}

// withLine words a parser's error to follow a file's name: ":4: what is wrong".
func withLine(err error, source string) string {
	const hint = "; check the indentation, brackets and quotes from there on"
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	rest, hasLine := strings.CutPrefix(message, "line ")
	tab := regexp.MustCompile(`(?m)^ *\t`).FindStringIndex(source)
	switch {
	case tab != nil && (strings.Contains(message, "tab") || strings.Contains(message, "cannot start any token")):
		return fmt.Sprintf(":%d: the line is indented with a tab; YAML needs spaces", 1+strings.Count(source[:tab[0]], "\n"))
	case hasLine:
		return ":" + rest + hint
	case regexp.MustCompile(`^(found|did not|mapping|block)`).MatchString(message): // The parser never names the first line.
		return ":1: " + message + hint
	}
	return ": " + message
}

var errTooManyValues = fmt.Errorf("there are more than the limit of %s keys and values, with aliases expanded; put measured values in a file of their own", text.Count(maxNodes))

func parseText(s string) (*yaml.Node, error) {
	// The parser's tree takes a hundred times the room of a dense text, so count first.
	marks := 0
	for _, mark := range []string{",", ": ", ":\n", "- ", "-\n", "? ", "?\n", "[", "{"} {
		marks += strings.Count(s, mark)
	}
	if marks > maxNodes {
		return nil, errTooManyValues
	}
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
		return errTooManyValues
	}
	if depth > maxDepth {
		return fmt.Errorf("values are nested past the limit of %d levels, or an alias holds itself", maxDepth)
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

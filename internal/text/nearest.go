// Package text reads and writes text as people keep it.
package text

import "github.com/agnivade/levenshtein"

// Nearest returns the known word that is the fewest edits from word.
func Nearest(word string, known []string) string {
	word = word[:min(len(word), 64)]
	best, least := "", 0
	for _, k := range known {
		if d := levenshtein.ComputeDistance(word, k); best == "" || d < least {
			best, least = k, d
		}
	}
	return best
}

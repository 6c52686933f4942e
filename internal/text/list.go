package text

import "strings"

// List joins at most that many items with commas; "…" stands for the rest.
func List(items []string, most int) string {
	if len(items) > most {
		items = append(items[:most:most], "…")
	}
	return strings.Join(items, ", ")
}

// Package trace reads recorded jobs.
package trace

import (
	"encoding/csv"
	"os"
	"slices"
	"strconv"

	"github.com/quanta-sim/quanta/internal/fault"
)

// Column returns the values of one column of a file.
func Column(path, name string) ([]float64, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fault.Input("%w", err)
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], name) {
		return nil, fault.Input("%s is not a CSV file with a column %q", path, name)
	}
	var values []float64
	for i, row := range rows[1:] {
		x, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
		if err != nil {
			return nil, fault.Input("%s:%d: column %s is not a number", path, i+2, name)
		}
		values = append(values, x)
	}
	return values, nil
}

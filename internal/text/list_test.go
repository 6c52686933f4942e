package text

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestList(t *testing.T) {
	items := []string{"a", "b", "c"}
	assert.Equal(t, "a, b, …", List(items, 2))
	assert.Equal(t, "a, b, c", List(items, 3), "cutting left the items as they were")
}

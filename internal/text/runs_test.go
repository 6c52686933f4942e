package text

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRuns(t *testing.T) {
	assert.Equal(t, "shard 2", Numbered("shard", []int{2}))
	assert.Equal(t, "shards 1-3,7,9-10", Numbered("shard", []int{1, 2, 3, 7, 9, 10}))
	cut := Runs{Most: 2}
	for _, n := range []int{1, 3, 4, 6, 7} {
		cut.Add(n)
	}
	assert.Equal(t, "1,3-4,…", cut.String())
}

package format

import "github.com/hubwalk/hubwalk/internal/artifact/index"

// Tags lists every section that an artifact may have.
func Tags() []string {
	tags := []string{metaTag}
	for _, f := range fields(new(index.Network)) {
		tags = append(tags, f.tag)
	}
	return tags
}

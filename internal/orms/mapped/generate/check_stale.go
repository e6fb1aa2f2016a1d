package generate

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// Blamed returns the struct to point at when a file is stale: the first whose fields it has wrong, or else the first model.
func (p *Package) Blamed(stale string) *schema.Model {
	i := slices.IndexFunc(p.Structs, func(m *schema.Model) bool { return !strings.Contains(stale, shapeOf(m)) })
	if i < 0 {
		i = max(slices.IndexFunc(p.Structs, hasObjects), 0)
	}
	return p.Structs[i]
}

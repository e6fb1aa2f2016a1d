package target

import (
	"context"

	"github.com/ormls/ormls/internal/engine"
)

// Reviser returns a function that gives the part as it would be with other text in some files, by
// path. Nothing is written, and the workspace is read again only on the first call.
func (p *Part) Reviser(options engine.Options) func(context.Context, map[string]string) (*Part, error) {
	_, module := engine.Root(p.Root)
	workspace := (&root{dir: p.Root, module: module, targets: p.targets}).open()
	return func(ctx context.Context, texts map[string]string) (*Part, error) {
		for path, text := range texts {
			workspace.SetOverlay(path, text)
		}
		snapshot, err := workspace.Snapshot(ctx, options)
		if err != nil {
			return nil, err
		}
		revised := *p
		revised.Snapshot = snapshot
		return &revised, nil
	}
}

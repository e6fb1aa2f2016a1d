package loader

import (
	_ "embed"
	"sync"

	"golang.org/x/tools/txtar"
)

//go:embed builtin.txtar
var builtInArchive []byte

var builtInFiles = sync.OnceValue(func() []txtar.File { return txtar.Parse(builtInArchive).Files })

// builtIn returns a stand-in for one of the packages that nearly every model needs, so that a
// missing go command or module costs only the unusual fields.
func builtIn(path string) []*file {
	for _, entry := range builtInFiles() {
		if entry.Name == path {
			f, extents := outline(path+"/builtin.go", string(entry.Data), false)
			f.open(string(entry.Data), extents, false, nil)
			return []*file{f}
		}
	}
	return nil
}

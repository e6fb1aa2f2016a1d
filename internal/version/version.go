// Package version says which ormls this is.
package version

import "runtime/debug"

const modulePath = "github.com/ormls/ormls"

// release is set by the linker in a release build.
var release string

// String returns the release, or else the version that the go command derived from the module or
// from the commit of a clone. It is "(devel)" for a build that knew neither.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if module.Path == modulePath && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}

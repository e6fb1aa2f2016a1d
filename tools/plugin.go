// Package tools pins the linter. It imports the plugin so that a test can build the two together.
package tools

import _ "github.com/ormls/ormls/golangci" // see above

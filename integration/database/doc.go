// Package database tests ormls reflect and ormls diff, as the built binary, on real databases.
package database

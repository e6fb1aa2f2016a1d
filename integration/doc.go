// Package integration tests ormls against real databases, the real GORM and Bun, and real editors.
// It is a module of its own, so that none of these is a dependency of ormls.
package integration

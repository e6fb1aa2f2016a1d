// Package bun compares the Bun reader with the real Bun.
package bun

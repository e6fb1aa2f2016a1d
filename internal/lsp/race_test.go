//go:build race

package lsp_test

// The race detector makes an analysis about ten times slower.
const defaultStride = 13

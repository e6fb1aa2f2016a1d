//go:build !race

package lsp_test

// With -stride 1 the typing test takes minutes.
const defaultStride = 5

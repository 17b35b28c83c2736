//go:build !amd64 || purego

package kernels

// supported lists the sets that this processor runs, the fastest first.
func supported() []instructionSet { return []instructionSet{portable} }

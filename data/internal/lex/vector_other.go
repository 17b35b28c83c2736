//go:build !amd64 || purego

package lex

var vectorised = false

func vectorEnds([]int32, []byte, byte) int { panic("lex: no vector code") }

func vectorColumn([]float64, []byte, []int32, int, byte) int { panic("lex: no vector code") }

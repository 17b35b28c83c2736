//go:build !purego

package kernels

const (
	tileRows  = 6 // by two registers: twelve independent sums hide the FMA's latency
	floatSize = 4
)

// tile is the part of a product that the assembly keeps in registers. Offsets
// and steps are in bytes. Below the matrix's last row a tile repeats that row,
// and beyond its last column it is masked, so edges need no code of their own.
type tile struct {
	a, b, c     *float32
	aRow, cRow  [tileRows]int // where each row starts
	bias        [tileRows]float32
	aStep       int // from one column of a to the next
	bStep       int // from one row of b to the next
	depth, cols int
	keep        bool
}

//go:noescape
func tileAVX2(t *tile)

//go:noescape
func tileAVX512(t *tile)

// productByTiles packs nothing: the networks' matrices fit in the L2 cache.
func productByTiles(c Dense, a Strided, b Dense, start Start, wide bool) {
	width := 2 * Lanes
	if wide {
		width *= 2
	}
	t := tile{aStep: a.ColStep * floatSize, bStep: b.Cols * floatSize, depth: b.Rows, keep: start.Keep}
	for i := 0; i < c.Rows; i += tileRows {
		for r := range tileRows {
			row := min(i+r, c.Rows-1)
			t.aRow[r], t.cRow[r] = row*a.RowStep*floatSize, row*c.Cols*floatSize
			if start.Bias != nil {
				t.bias[r] = start.Bias[row]
			}
		}
		for j := 0; j < c.Cols; j += width {
			t.a, t.b, t.c, t.cols = &a.Data[0], &b.Data[j], &c.Data[j], min(width, c.Cols-j)
			if wide {
				tileAVX512(&t)
			} else {
				tileAVX2(&t)
			}
		}
	}
}

// transposeStripAVX2 transposes the first four rows of src.
//
//go:noescape
func transposeStripAVX2(dst, src *float32, rows, cols int)

func transposeByBlocks(dst, src []float32, rows, cols int) {
	const strip = 4
	done := 0
	for ; cols > 0 && cols%Lanes == 0 && done+strip <= rows; done += strip {
		transposeStripAVX2(&dst[done], &src[done*cols], rows, cols)
	}
	transposeFrom(done, dst, src, rows, cols)
}

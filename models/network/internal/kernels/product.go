package kernels

// Dense is a matrix stored row after row.
type Dense struct {
	Data       []float32
	Rows, Cols int
}

// Strided is a matrix whose element (i, j) is Data[i*RowStep+j*ColStep].
type Strided struct {
	Data             []float32
	RowStep, ColStep int
}

// Plain is m as the left factor of a [Product].
func (m Dense) Plain() Strided { return Strided{m.Data, m.Cols, 1} }

// T is the transpose of m as the left factor of a [Product]. It copies nothing.
func (m Dense) T() Strided { return Strided{m.Data, 1, m.Cols} }

// Start is what a [Product] is added to. The zero value is zero.
type Start struct {
	Keep bool      // what the result already holds
	Bias []float32 // or else one value for each row
}

// Product sets c to start + a·b. Each element is summed in the order of b's
// rows. No dimension may be zero.
func Product(c Dense, a Strided, b Dense, start Start) {
	if c.Cols != b.Cols || min(c.Rows, c.Cols, b.Rows, a.RowStep, a.ColStep) < 1 {
		panic("kernels: matrix shapes do not fit")
	}
	_ = c.Data[c.Rows*c.Cols-1]
	_ = b.Data[b.Rows*b.Cols-1]
	_ = a.Data[(c.Rows-1)*a.RowStep+(b.Rows-1)*a.ColStep]
	if start.Bias != nil {
		_ = start.Bias[c.Rows-1]
	}
	active.product(c, a, b, start)
}

// Transpose writes the transpose of m into dst and returns it.
func Transpose(dst []float32, m Dense) Dense {
	size := m.Rows * m.Cols
	active.transpose(dst[:size], m.Data[:size], m.Rows, m.Cols)
	return Dense{dst[:size], m.Cols, m.Rows}
}

// AddRowSums adds the sum of each row of m to sums.
func AddRowSums(sums []float32, m Dense) {
	if m.Cols < Lanes || m.Cols%Lanes != 0 {
		panic("kernels: row length is not a multiple of Lanes")
	}
	active.addRowSums(sums[:m.Rows], m.Data[:m.Rows*m.Cols], m.Cols)
}

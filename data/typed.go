package data

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
)

// Kind is what a column's type says that its values are.
type Kind int

// The kinds of column. All those of delimited text and of workbooks are KindText.
const (
	KindText     Kind = iota // to be read by its spelling
	KindNumber               // an integer, a float or a decimal
	KindBool                 // true or false
	KindTime                 // a date or a timestamp
	KindDuration             // a duration, or a time of day
)

// typed gives the values of an Arrow array by row, whatever their width, unit
// and encoding. Only the getters of its kind are set, and none takes a null.
type typed struct {
	kind   Kind
	isNull func(row int) bool
	// spell appends the value as text, for names, messages and conditions.
	spell    func(text []byte, row int) []byte
	number   func(row int) float64
	boolean  func(row int) bool
	duration func(row int) time.Duration
	// moment is in the column's zone or, if it has none, as a clock in UTC shows it.
	moment func(row int) time.Time
	zoned  bool
}

// typedOf returns nil for an array that holds no plain values, such as lists.
func typedOf(values arrow.Array) (*typed, error) {
	var t *typed
	switch a := values.(type) {
	case array.ExtensionArray:
		return typedOf(a.Storage())
	case *array.Dictionary:
		entries, err := typedOf(a.Dictionary())
		if entries == nil {
			return nil, err
		}
		return entries.lookedUpBy(a), nil
	case *array.Null:
		return &typed{isNull: func(int) bool { return true }}, nil
	case *array.Timestamp:
		var err error
		if t, err = timestamps(a); err != nil {
			return nil, err
		}
	default:
		t = plainTyped(values)
		if t == nil {
			return nil, nil
		}
	}
	t.isNull = values.IsNull
	return t, nil
}

func plainTyped(values arrow.Array) *typed {
	switch a := values.(type) {
	case *array.Float64:
		return floats(a.Value, 64)
	case *array.Float32:
		return floats(func(row int) float64 { return float64(a.Value(row)) }, 32)
	case *array.Float16:
		return floats(func(row int) float64 { return float64(a.Value(row).Float32()) }, 32)
	case *array.Int8:
		return integers(a.Int8Values())
	case *array.Int16:
		return integers(a.Int16Values())
	case *array.Int32:
		return integers(a.Int32Values())
	case *array.Int64:
		return integers(a.Int64Values())
	case *array.Uint8:
		return integers(a.Uint8Values())
	case *array.Uint16:
		return integers(a.Uint16Values())
	case *array.Uint32:
		return integers(a.Uint32Values())
	case *array.Uint64:
		return integers(a.Uint64Values())
	case *array.Decimal128:
		return decimals(func(row int) *big.Int { return a.Value(row).BigInt() }, a.DataType())
	case *array.Decimal256:
		return decimals(func(row int) *big.Int { return a.Value(row).BigInt() }, a.DataType())
	case *array.Boolean:
		return &typed{kind: KindBool, boolean: a.Value, spell: func(text []byte, row int) []byte { return strconv.AppendBool(text, a.Value(row)) }}
	case interface{ Value(int) string }:
		return &typed{spell: func(text []byte, row int) []byte { return append(text, a.Value(row)...) }}
	case *array.FixedSizeBinary: // a UUID, as a rule
		return &typed{spell: func(text []byte, row int) []byte { return appendFixed(text, a.Value(row)) }}
	case interface{ Value(int) []byte }:
		return &typed{spell: func(text []byte, row int) []byte { return append(text, a.Value(row)...) }}
	}
	return temporal(values)
}

func floats(value func(row int) float64, bits int) *typed {
	return &typed{kind: KindNumber, number: value, spell: func(text []byte, row int) []byte { return appendFloat(text, value(row), bits) }}
}

// appendFloat writes the fewest digits that tell a float of so many bits from all others.
func appendFloat(text []byte, value float64, bits int) []byte {
	if size := math.Abs(value); size >= 1e-5 && size < 1e15 {
		return strconv.AppendFloat(text, value, 'f', -1, bits)
	}
	return strconv.AppendFloat(text, value, 'g', -1, bits)
}

func integers[T arrow.IntType | arrow.UintType](values []T) *typed {
	return &typed{
		kind:   KindNumber,
		number: func(row int) float64 { return float64(values[row]) },
		spell: func(text []byte, row int) []byte {
			if values[row] < 0 {
				return strconv.AppendInt(text, int64(values[row]), 10)
			}
			return strconv.AppendUint(text, uint64(values[row]), 10)
		},
	}
}

// decimals gives the float nearest to each value, which Arrow's own conversion may miss.
func decimals(digits func(row int) *big.Int, of arrow.DataType) *typed {
	const exactBits, exactPowers = 53, 22 // of a float, so that one division rounds rightly
	scale := int(of.(arrow.DecimalType).GetScale())
	unit := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(scale, -scale))), nil))
	if scale > 0 {
		unit.Inv(unit)
	}
	exact := func(row int) *big.Rat { return new(big.Rat).Mul(new(big.Rat).SetInt(digits(row)), unit) }
	return &typed{
		kind: KindNumber,
		number: func(row int) float64 {
			if n := digits(row); n.BitLen() <= exactBits && scale >= 0 && scale <= exactPowers {
				return float64(n.Int64()) / math.Pow10(scale)
			}
			value, _ := exact(row).Float64()
			return value
		},
		spell: func(text []byte, row int) []byte { return append(text, exact(row).FloatString(max(scale, 0))...) },
	}
}

// appendFixed writes 16 bytes that are no text as a UUID, and others as they are.
func appendFixed(text, value []byte) []byte {
	const uuidBytes = 16
	if len(value) != uuidBytes || !slices.ContainsFunc(value, func(b byte) bool { return b < ' ' || b > '~' }) {
		return append(text, value...)
	}
	return fmt.Appendf(text, "%x-%x-%x-%x-%x", value[:4], value[4:6], value[6:8], value[8:10], value[10:])
}

// lookedUpBy makes the entries of a dictionary into its column.
func (t *typed) lookedUpBy(column *array.Dictionary) *typed {
	index := column.GetValueIndex
	return &typed{
		kind: t.kind, zoned: t.zoned,
		isNull:   func(row int) bool { return column.IsNull(row) || t.isNull(index(row)) },
		spell:    func(text []byte, row int) []byte { return t.spell(text, index(row)) },
		number:   func(row int) float64 { return t.number(index(row)) },
		boolean:  func(row int) bool { return t.boolean(index(row)) },
		duration: func(row int) time.Duration { return t.duration(index(row)) },
		moment:   func(row int) time.Time { return t.moment(index(row)) },
	}
}

// appendText spells a value, and a null as nothing.
func (t *typed) appendText(text []byte, row int) []byte {
	if t.isNull(row) {
		return text
	}
	return t.spell(text, row)
}

// finite is a number, or NaN for a null or an infinity.
func (t *typed) finite(row int) float64 {
	if t.isNull(row) {
		return math.NaN()
	}
	if value := t.number(row); !math.IsInf(value, 0) {
		return value
	}
	return math.NaN()
}

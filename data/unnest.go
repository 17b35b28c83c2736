package data

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// resultName matches the key of a column that gives a row's own result.
var resultName = regexp.MustCompile(`capacity|health|soh`)

// listsToUnnest picks the columns of lists that hold a table's rows, as where a
// data frame was grouped by cycle or by cell: the wanted ones, if there are two or
// more. Beside a plain column of results, lists are only detail, and none is picked.
func listsToUnnest(fields []arrow.Field, wanted wantedNames) (picked []int) {
	for i, field := range fields {
		list, isList := field.Type.(arrow.ListLikeType)
		if !isList && resultName.MatchString(Key(field.Name)) {
			return nil
		}
		if hits, _ := wanted.count([]string{field.Name}); isList && hits > 0 && !arrow.IsNested(list.Elem().ID()) {
			picked = append(picked, i)
		}
	}
	if len(picked) < 2 {
		return nil
	}
	return picked
}

// unnested gives a row to each item of a row's lists, with its plain values repeated.
func unnested(names []string, read batchReader) batchReader {
	return func() ([]arrow.Array, error) {
		columns, err := read()
		if err != nil {
			return nil, err
		}
		first := slices.IndexFunc(columns, func(column arrow.Array) bool { return arrow.IsNested(column.DataType().ID()) })
		if first < 0 {
			return columns, nil
		}
		leader, flat := columns[first].(array.ListLike), make([]arrow.Array, len(columns))
		if leader.ListValues().Len()*len(columns) > 4*MaxTableValues {
			return nil, fmt.Errorf("the lists are past the limit of %d million values; write a row for each sample", 4*MaxTableValues/1_000_000)
		}
		for i, column := range columns {
			list, isList := column.(array.ListLike)
			places := array.NewInt32Builder(memory.DefaultAllocator)
			for row := range column.Len() {
				_, items := itemsOf(leader, row)
				from, step := row, 0
				if isList {
					var own int
					if from, own = itemsOf(list, row); own != items {
						return nil, &Error{Column: names[i], Cause: fmt.Sprintf("a list has %d values where %q has %d, so they cannot be paired; write a row for each sample", own, names[first], items)}
					}
					step = 1
				}
				for item := range items {
					places.Append(int32(from + step*item))
				}
			}
			if isList {
				column = list.ListValues()
			}
			flat[i] = array.NewDictionaryArray(&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: column.DataType()}, places.NewArray(), column)
		}
		return flat, nil
	}
}

func itemsOf(list array.ListLike, row int) (from, items int) {
	if list.IsNull(row) {
		return 0, 0
	}
	start, end := list.ValueOffsets(row)
	return int(start), int(end - start)
}

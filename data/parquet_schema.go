package data

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"iter"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	flatbuffers "github.com/google/flatbuffers/go"
)

// writtenSchemaKey is the property in which pyarrow, pandas and Polars keep the
// Arrow schema of a Parquet file, as a message of Arrow's IPC format in base 64.
const writtenSchemaKey = "ARROW:schema"

// The places of what is read in the tables of Arrow's Message.fbs and Schema.fbs.
const (
	messageHeader = 2
	schemaFields  = 1
	fieldName     = 0
	fieldTypeTag  = 2
	fieldType     = 3
	timestampZone = 1
	durationUnit  = 0

	timestampTag = 10
	durationTag  = 18
)

// writtenTypes finds, by column, the two things that Parquet's own schema does
// not hold: that a count is a duration, and the zone of a timestamp. Arrow's
// own decoder would refuse the whole schema for one type newer than itself. A
// damaged message may panic.
func writtenTypes(encoded string) (map[string]arrow.DataType, error) {
	if encoded == "" {
		return nil, nil
	}
	content, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	if err != nil {
		return nil, fmt.Errorf("its Arrow schema is unreadable: %w", err)
	}
	const lengthBytes = 4
	content = bytes.TrimPrefix(content, []byte("\xff\xff\xff\xff"))[lengthBytes:]
	message := flatTable{flatbuffers.Table{Bytes: content, Pos: flatbuffers.GetUOffsetT(content)}}
	types := map[string]arrow.DataType{}
	for field := range message.child(messageHeader).children(schemaFields) {
		switch field.GetByteSlot(slot(fieldTypeTag), 0) {
		case timestampTag:
			types[field.text(fieldName)] = &arrow.TimestampType{TimeZone: field.child(fieldType).text(timestampZone)}
		case durationTag:
			unit := arrow.TimeUnit(field.child(fieldType).GetInt16Slot(slot(durationUnit), int16(arrow.Millisecond)))
			if unit < arrow.Second || unit > arrow.Nanosecond {
				return nil, fmt.Errorf("the duration %.60q has no known unit", field.text(fieldName))
			}
			types[field.text(fieldName)] = &arrow.DurationType{Unit: unit}
		}
	}
	return types, nil
}

// flatTable is a table of a FlatBuffer, whose entries go by their place.
type flatTable struct{ flatbuffers.Table }

func slot(place int) flatbuffers.VOffsetT {
	return flatbuffers.VOffsetT((flatbuffers.VtableMetadataFields + place) * flatbuffers.SizeVOffsetT)
}

// offset is 0 for an entry that is absent.
func (t *flatTable) offset(place int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(slot(place)))
}

func (t *flatTable) at(reference flatbuffers.UOffsetT) *flatTable {
	return &flatTable{flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(reference)}}
}

func (t *flatTable) child(place int) *flatTable { return t.at(t.Pos + t.offset(place)) }

func (t *flatTable) children(place int) iter.Seq[*flatTable] {
	return func(yield func(*flatTable) bool) {
		list := t.offset(place)
		for i := 0; list != 0 && i < t.VectorLen(list); i++ {
			if !yield(t.at(t.Vector(list) + flatbuffers.UOffsetT(i*flatbuffers.SizeUOffsetT))) {
				return
			}
		}
	}
}

func (t *flatTable) text(place int) string {
	if t.offset(place) == 0 {
		return ""
	}
	return string(t.ByteVector(t.Pos + t.offset(place)))
}

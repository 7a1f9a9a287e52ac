package wire

import (
	"iter"

	"google.golang.org/protobuf/encoding/protowire"
)

// The numbers of ApplyResponse.records and of Record.type.
const recordsField, typeField = 1, 1

// EncodedEvents lists the swaps and changes in an encoded ApplyResponse, without decoding them.
func EncodedEvents(response []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for value := range fieldValues(response, recordsField) {
			record, _ := protowire.ConsumeBytes(value)
			if isEvent(record) && !yield(record) {
				return
			}
		}
	}
}

func isEvent(record []byte) bool {
	for value := range fieldValues(record, typeField) {
		kind, _ := protowire.ConsumeVarint(value)
		return Record_Type(kind).event()
	}
	return false
}

func (t Record_Type) event() bool { return t == Record_TYPE_SWAP || t == Record_TYPE_CHANGE }

// fieldValues lists what follows each tag of a field in an encoded message, up to any damage.
func fieldValues(message []byte, field protowire.Number) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for rest := message; len(rest) > 0; {
			number, _, length := protowire.ConsumeField(rest)
			if length < 0 || number == field && !yield(rest[protowire.SizeTag(field):length]) {
				return
			}
			rest = rest[length:]
		}
	}
}

package wire

import (
	"crypto/sha256"

	"google.golang.org/protobuf/proto"
)

// Digest tells a repeat of a request from a different request. It is the same however the request was encoded.
func Digest(request proto.Message) []byte {
	encoded, _ := proto.MarshalOptions{Deterministic: true}.Marshal(request) // what has been decoded can be encoded
	sum := sha256.Sum256(encoded)
	return sum[:sha256.Size/2]
}

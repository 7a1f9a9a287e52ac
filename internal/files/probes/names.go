// Package probes reads the answers to probes.
package probes

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
type (
	Saved        = formats.Saved
	AnswerReader = formats.AnswerReader
)

// These are defined in package formats.
var (
	AppendSaved     = formats.AppendSaved
	ReadJournal     = formats.ReadJournal
	ParseAnswer     = formats.ParseAnswer
	NewAnswerReader = formats.NewAnswerReader
)

// These are defined in package formats.
const (
	JournalHeader = formats.JournalHeader
)

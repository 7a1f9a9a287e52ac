package text

import (
	"errors"
	"slices"
)

// Warn raises a doubt about the reading. Line 0 is the whole file. The options' Warn is told
// of it, unless the reading is strict. Then the first doubt waits for [File.TakeDoubt].
func (f *File) Warn(line int, message string) {
	f.doubtedLine = line
	switch {
	case !f.Options.Strict:
		f.Note(line, message)
	case f.doubt == nil:
		f.doubt = f.ErrorAt(line, errors.New(message))
	}
}

// DoubtedLine returns the line of the latest doubt, or 0.
func (f *File) DoubtedLine() int { return f.doubtedLine }

// Note tells the options' Warn of something that casts no doubt on the reading, such as
// the number of rows that the user asked to have skipped. A strict reading goes on after it.
func (f *File) Note(line int, message string) {
	if f.Options.Warn != nil {
		f.Options.Warn(f.ErrorAt(line, errors.New(message)).Error())
	}
}

// TakeDoubt returns the first doubt of a strict reading since the last call, as an [*Error],
// or nil. Every reader must call it before it reports success.
func (f *File) TakeDoubt() error {
	doubt := f.doubt
	f.doubt = nil
	return doubt
}

// Fact is one thing that was decided about a file, for kmst inspect to show.
type Fact struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	// Flag, unless empty, is the flag that would decide otherwise.
	Flag string `json:"flag,omitempty"`
}

// Describe records a fact about the reading, in place of any earlier one of that name.
func (f *File) Describe(name, value, flag string) {
	f.facts = slices.DeleteFunc(f.facts, func(old Fact) bool { return old.Name == name })
	f.facts = append(f.facts, Fact{name, value, flag})
}

// Facts returns what [File.Describe] has recorded.
func (f *File) Facts() []Fact { return f.facts }

// DescribeText records the facts that every kind of file has, once it has been read.
func (f *File) DescribeText() {
	encoding := "UTF-8"
	switch {
	case f.Options.Encoding != "":
		encoding = f.Options.Encoding
	case f.Lines.decoder.order != nil:
		encoding = "UTF-16"
	case f.Lines.charset.seenOther:
		encoding = "Windows-1252"
	}
	f.Describe("encoding", encoding, "--encoding")
}

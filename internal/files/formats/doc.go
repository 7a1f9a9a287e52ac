// Package formats reads graph files and streams of operations.
//
// Input passes through layers. An unpacker undoes gzip; a decoder turns bytes into
// UTF-8 with LF line ends; a lineReader turns each block of that into one string, so
// that lines, fields and names are substrings and cost no allocation; and a format
// turns lines into calls on a [model.Sink], or into operations.
//
// A graph format is one file with a reader, which a [detector] picks. Formats that
// are recognised only to be refused are listed in foreign.go. A format of stream is
// a [dialect].
package formats

// Package printing writes records to standard output, as JSON Lines or as text for a person.
//
// A [Printer] knows the records of a graph. A command with records of its own builds
// them from an [Object] or from the functions for text, and passes them to [Printer.Print].
package printing

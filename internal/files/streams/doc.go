// Package streams reads operations: kmst's own, what-if lines, and the updates and
// timestamped edges that other programs write. [Open] recognises the format.
//
// Unless it is told that all the input is there, no reader waits for more than the line
// that it is about to return, so a program can converse with kmst over a pipe.
//
// kmst's own operations are parsed by the table of verbs in ops.go. Another program's
// format is a dialect, which parses one row into an event. [Stream] then makes operations
// of the events. It hands timestamped edges to package expiry, which decides when they
// come and go. A table of such edges has a dialect that is made from its header.
package streams

// Package probecmd has the command uncertain, which proves a forest with few probes.
//
// A survey is the file of unknown values. A prober takes each value that is needed from
// that file, from the journal of an earlier run, or from a person or a program.
package probecmd

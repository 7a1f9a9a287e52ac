// Package console is what a command has of its process: the standard streams, the
// files that it opens, the line of progress, signals and the exit status.
//
// Commands reach these only through a [Console], so a test can run one within its own process.
package console

// Package cmdline has what all commands need to read their command lines: the kinds
// of flag values, checks of arguments, the KMST_ variables that set flags, and errors of usage.
package cmdline

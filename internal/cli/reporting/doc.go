// Package reporting is the flag --report. It checks the path before any work is done,
// starts a [kmst.Report], and puts the page in place when the run ends.
package reporting

// Package times reads times as people write them, and writes them back the same way.
//
// A number is itself. A time of day, such as 08:30, is its seconds since midnight. A date is its
// Unix seconds, in UTC unless it names a zone. Dates may start with the year, as in ISO 8601, name
// their month, or be three numbers whose order a [Column] works out.
//
// A [Column] reads the times of one file, and learns their [Form]. The form then writes times,
// and reads those of flags in the file's own unit.
package times

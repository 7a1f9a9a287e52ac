// Package frames holds link costs, or positions of objects, that were sampled over time.
//
// A [Builder] gathers the samples and settles their repeats, which gives a [Table]. A [Timeline]
// chooses the times of the frames and works out who is present at each. A [Cursor] then reads one
// [Frame] after another, interpolating what was not sampled. No step stores all the frames, so
// memory follows the number of samples.
package frames

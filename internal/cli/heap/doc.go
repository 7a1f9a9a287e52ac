// Package heap tunes the garbage collector and the heap for large graphs. That affects
// the whole process, so the command does it and the Go API does not.
package heap

// Package messages holds what kmst's actors say to each other. It is generated
// from the .proto files beside it and is part of the engine; programs use package kmst.
//
// Within a process messages pass by reference, so nobody changes one after sending it.
package messages

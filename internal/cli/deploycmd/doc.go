// Package deploycmd has the commands that run a deployment and look after it:
// node, keygen, status, ready, remove, graphs, drop, watch, backup and restore.
package deploycmd

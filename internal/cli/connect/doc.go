// Package connect has the flags that say how to reach a deployment, and reads the files of its keys.
package connect

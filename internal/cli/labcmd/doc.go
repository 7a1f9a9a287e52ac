// Package labcmd has the commands that make workloads and run experiments: gen, bench and lab.
package labcmd

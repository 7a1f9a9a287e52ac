// Package questioncmd has the commands that ask a question of a graph and never
// change it: tradeoff, whatif and sensitivity.
package questioncmd

// Package cli is the kmst command line. It assembles the commands, runs one, and turns
// its error into an exit status. Its tests run whole commands.
//
// The commands are in six packages, none of which imports another:
//
//	graphcmd     forest, groups, sweep, run, inspect
//	framecmd     series, track
//	questioncmd  tradeoff, whatif, sensitivity
//	probecmd     uncertain
//	deploycmd    node, and the commands that look after a deployment
//	labcmd       gen, bench, lab
//
// They share these:
//
//	console      the standard streams, input files and signals
//	progress     the line of progress at a terminal
//	cmdline      flag values, arguments, variables, errors of usage
//	printing     records as JSON Lines and as text
//	loading      the flags that read a GRAPH and choose its engine
//	connect      the flags that reach a deployment
//	saving       the files that --output and the like name
//	reporting    the flag --report
//	heap         the tuning of the garbage collector
//
// To add a command, write a function that returns it in the package of its subject,
// and name that in rootCommand.
package cli

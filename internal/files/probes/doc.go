// Package probes reads the answers that settle an uncertain weight or position. It also
// reads and writes the journal that keeps them, so that no probe is paid for twice.
package probes

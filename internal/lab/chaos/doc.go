// Package chaos injects faults into a deployment of real processes while clients
// use it, and then checks what they saw against the deployment's promises.
//
// [Run] starts the nodes, which reach each other through a relay that can cut or slow any link. The
// clients (traffic.go) record every call and answer in a history. The faults come first in overlapping
// bursts, and then staged, one at a time. Last, the history is judged (check.go and linear.go).
// docs/chaos.md describes a run as its user sees it.
//
// # Adding a fault
//
//  1. Write a method of *fault with no arguments, which returns only once the fault has been lifted.
//     It belongs in process_faults.go if it stops a node, in network_faults.go if it impairs links,
//     and in transfer_faults.go if it aims at a node that is catching up. The methods freeze and
//     oneWay are short models.
//  2. In it, pick the nodes. Use f.take for a node that you will stop, so that no other fault has it
//     at the same time, or f.choose for one whose links you will impair. If the view that they return
//     is nil, just return: the fault is then reported as skipped. Draw any other choice from f.random,
//     so that the seed decides it.
//  3. Do the harm, and then call f.begin to put it in the timeline. Call f.last to wait for the planned
//     length, passing it any nodes that are now in a minority and so must answer nothing.
//  4. Undo the harm. Give back the nodes that you took, with f.restart if they were stopped and with
//     release if not. An impairment of the network returns the function that lifts it.
//  5. Name the method in a table in plan.go. Use burstKinds if it may overlap other faults. Use
//     stagedKinds if it needs several steps in a healthy deployment; stage.go has such steps, and the
//     checks f.requireService and f.requireCatchUp. The flag --faults, its help and its completion all
//     read these tables, and the checks of the history apply to every fault.
//  6. Add a row to docs/chaos.md, and try the fault alone: kmst lab chaos --faults NAME.
//
// A new way to impair a link belongs in package relay, and a new way to stop a process in package fleet.
package chaos

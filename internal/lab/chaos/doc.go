// Package chaos injects faults into a deployment of real processes while clients
// use it, and then checks what they saw against the deployment's promises.
//
// [Run] starts the nodes, which reach each other through a relay that can cut or slow any link. The
// clients (traffic.go) of two small graphs record every call and answer in a history for each, and another
// client sweeps larger graphs (sweep.go). The faults come first in overlapping bursts, and then staged,
// one at a time. Last, the histories are judged (check.go and linear.go).
// docs/chaos.md describes a run as its user sees it.
//
// # Adding a fault
//
//  1. Write a method of *fault with no arguments, which returns only once the fault has been lifted.
//     It belongs in process_faults.go if it stops a node, in network_faults.go if it impairs links,
//     in transfer_faults.go if it aims at a node that is catching up, and in sweep_faults.go if it
//     aims at a node's part in a sweep. The methods freeze and oneWay are short models.
//  2. In it, pick the nodes. Use f.take for nodes that you will end or freeze, so that no other fault has
//     them at the same time, or f.choose for one whose links you will impair. f.free lists the nodes that
//     can be taken. Your pick must return nil until there are enough of them; killMajority is a model. If the
//     view that comes back is nil, just return: the fault is then reported as skipped. Draw any other choice
//     from f.random, so that the seed decides it.
//  3. Do the harm, and then call f.begin to put it in the timeline. Call f.last to wait for the planned length.
//     Pass it any nodes that still run but cannot reach a majority of the voters, since those must answer nothing.
//  4. Undo the harm. If the nodes' processes have ended, f.restart starts them and gives them back. Otherwise
//     Resume any that are frozen, and call release. An impairment of the network returns the function that lifts it.
//  5. Name the method in a table in plan.go. Use burstKinds if it may overlap other faults. Use
//     snapshotKinds or sweepKinds if it needs several steps in a healthy deployment; stage.go has such
//     steps, and the checks f.requireService and f.requireCatchUp. The flag --faults, its help and its
//     completion all read these tables, and the checks of the history apply to every fault.
//  6. Add a row to docs/chaos.md, and try the fault alone: kmst lab chaos --faults NAME. Add --nodes 5
//     if it needs nodes that do not vote. A new kind changes what each seed deals, unless --faults leaves it out.
//
// In the name of a fault, a worker is any node but the leader. In the timeline, it is a node that does not vote.
// The owner of a graph runs its coordinator, a host has some of its clusters, and a solver has one of its eras.
//
// A new way to impair a link belongs in package relay, and a new way to stop a process in package fleet.
package chaos

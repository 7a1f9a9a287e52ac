// Package powercut lets a test cut the power under real processes. It needs Linux
// 5.19 or later and no privileges, and the processes need not know of it.
//
// The processes write to ordinary directories. A seccomp filter hands each of their
// calls of fsync and fdatasync to the test, which notes what that call makes durable.
// At the cut the processes are killed, and each directory is rebuilt as a disk might
// have kept it.
//
// The disk promises little more than POSIX does:
//
//   - Syncing a file makes its contents and length durable, but not its name.
//   - Syncing a directory makes its entries durable, but not what they hold.
//   - Of a file's unsynced changes, any sectors may survive, with any length between
//     the synced one and the last.
//   - Of a directory's unsynced changes, the earliest may survive, in order. So a
//     rename within a directory is atomic. Different directories are independent.
//
// Nothing else makes a write durable. That is true of sync_file_range and fallocate,
// and too harsh on a program that relies on O_SYNC, msync or syncfs. A sector is never
// torn, and no sync fails. Only files and directories are supported, and a rename from
// one directory to another is not atomic.
package powercut

package kmst

import (
	"context"
	"io"
)

// Backup writes every stored graph, as of one moment, while work goes on. It
// returns what it wrote. After an error, what was written cannot be restored.
func (d *Deployment) Backup(ctx context.Context, w io.Writer) ([]GraphInfo, error) {
	return d.BackupGraphs(ctx, w, nil)
}

// BackupGraphs is [Deployment.Backup] for the named graphs, or for all if there
// are no names. It fails with [ErrNoGraph] if one of them is not stored.
func (d *Deployment) BackupGraphs(ctx context.Context, w io.Writer, names []string) ([]GraphInfo, error) {
	list, err := d.client.Backup(ctx, w, names)
	return graphInfos(list), err
}

// Restore creates the graphs of a backup, and returns those that it created. It
// reads r twice, and creates none if the backup is damaged or a name is taken,
// which is an [ErrGraphExists].
func (d *Deployment) Restore(ctx context.Context, r io.ReadSeeker) ([]GraphInfo, error) {
	return d.RestoreGraphs(ctx, r, nil, "")
}

// RestoreGraphs is [Deployment.Restore] for the named graphs of a backup, or for
// all if there are no names. If the backup lacks one of them, it creates none and
// fails with [ErrNoGraph].
//
// Unless newName is empty, the graph is created under that name. It is then an
// [ErrInvalid] if the names, or a backup taken whole, do not come to one graph.
func (d *Deployment) RestoreGraphs(ctx context.Context, r io.ReadSeeker, names []string, newName string) ([]GraphInfo, error) {
	list, err := d.client.Restore(ctx, r, names, newName)
	return graphInfos(list), err
}

package kmst

import (
	"context"
	"iter"
)

// Series is [Series] on the deployment, and yields the same records. The samples stay in this process, and runs
// of frames are dealt out among all the nodes. Nothing is stored, and work that a node loses is done again by another.
// It fails with [ErrLimit] if no node has the memory, and with [ErrUnavailable] if none is of a release that can do it.
func (d *Deployment) Series(ctx context.Context, samples *Samples, opts FrameOptions) iter.Seq2[FrameRecord, error] {
	return d.followFrames(ctx, samples, opts, false)
}

// Track is [Track] on the deployment, in the same way as [Deployment.Series].
func (d *Deployment) Track(ctx context.Context, samples *Samples, opts FrameOptions) iter.Seq2[FrameRecord, error] {
	return d.followFrames(ctx, samples, opts, true)
}

func (d *Deployment) followFrames(ctx context.Context, samples *Samples, opts FrameOptions, track bool) iter.Seq2[FrameRecord, error] {
	return func(yield func(FrameRecord, error) bool) {
		solvers, err := d.client.Solvers(ctx)
		if err != nil {
			yield(nil, err)
			return
		}
		defer solvers.Close()
		followFrames(ctx, samples, opts, track, solvers)(yield)
	}
}

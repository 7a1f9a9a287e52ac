//go:build !unix

package fleet

import "errors"

func (*process) freeze() error { return errors.ErrUnsupported }
func (*process) resume() error { return errors.ErrUnsupported }

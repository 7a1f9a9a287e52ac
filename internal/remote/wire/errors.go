package wire

import (
	"errors"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
)

var codes = map[connect.Code]error{
	connect.CodeInvalidArgument:   model.ErrInvalid,
	connect.CodeNotFound:          model.ErrNoGraph,
	connect.CodeAlreadyExists:     model.ErrGraphExists,
	connect.CodeOutOfRange:        model.ErrTooOld,
	connect.CodeUnauthenticated:   model.ErrDenied,
	connect.CodeResourceExhausted: model.ErrLimit,
	connect.CodeUnavailable:       model.ErrUnavailable,
}

// Coded gives an error the code of its cause, for a client.
func Coded(err error) error {
	for code, cause := range codes {
		if errors.Is(err, cause) {
			return connect.NewError(code, err)
		}
	}
	return err
}

// Decoded undoes Coded.
func Decoded(err error) error {
	if coded, ok := errors.AsType[*connect.Error](err); ok && codes[coded.Code()] != nil {
		return model.Because(codes[coded.Code()], coded.Message())
	}
	return err
}

package wire

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestRefusalsKeepCauseAndText(t *testing.T) {
	for _, cause := range []error{model.ErrEdgeExists, model.ErrNoEdge, model.ErrNoVertex, model.ErrPast, model.ErrInvalid} {
		sent := fmt.Errorf("%w: %s", cause, model.Quote("\xff"))
		for _, arrived := range travel(t, FromError(sent)) {
			if got := arrived.Err(); !errors.Is(got, cause) || got.Error() != sent.Error() {
				t.Errorf("%v arrives as %v", sent, arrived)
			}
		}
	}
	for _, err := range []error{nil, io.EOF, model.ErrUnavailable} {
		if refusal := FromError(err); refusal != nil {
			t.Errorf("%v is the refusal %v", err, refusal)
		}
	}
	if err := (&Refusal{Cause: 99, Message: "of a later release"}).Err(); err == nil || err.Error() != "of a later release" {
		t.Errorf("an unknown cause gives %v", err)
	}
}

func TestCodesKeepCauseAndText(t *testing.T) {
	for code, cause := range map[string]error{
		"invalid_argument": model.ErrInvalid, "not_found": model.ErrNoGraph, "already_exists": model.ErrGraphExists,
		"out_of_range": model.ErrTooOld, "unauthenticated": model.ErrDenied, "resource_exhausted": model.ErrLimit,
		"unavailable": model.ErrUnavailable,
	} {
		sent := fmt.Errorf("%w: details", cause)
		coded, ok := errors.AsType[*connect.Error](Coded(sent))
		if !ok || coded.Code().String() != code {
			t.Fatalf("%v is coded as %v, want %s", sent, coded, code)
		}
		// Only the code and the text reach a client.
		got := Decoded(connect.NewError(coded.Code(), errors.New(coded.Message())))
		if !errors.Is(got, cause) || got.Error() != sent.Error() {
			t.Errorf("%v arrives as %v", sent, got)
		}
	}
	for _, err := range []error{nil, io.EOF, connect.NewError(connect.CodeInternal, io.EOF)} {
		if !errors.Is(Coded(err), err) || !errors.Is(Decoded(err), err) {
			t.Errorf("%v becomes %v and %v", err, Coded(err), Decoded(err))
		}
	}
}

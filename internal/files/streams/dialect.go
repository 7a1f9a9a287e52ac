package streams

import (
	"errors"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/konect"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/model"
)

// errLastRequest is how a dialect says that a row ends the stream.
var errLastRequest = errors.New("the request to end")

// invalidRow is a row that lacks a name or a finite number.
type invalidRow struct{ error }

// dialect is the grammar of one format of stream.
type dialect struct {
	// parse reads a row of one field or more. now is the time of a row that gives none.
	parse       func(fields []text.Field, now float64) (event, error)
	timed       bool
	onlyInserts bool // no row deletes, so edges may be left to expire
}

func newDialect(format, firstRow string, p rowParser) dialect {
	switch format {
	case streamDynGraphLab:
		return dialect{parse: p.update}
	case streamDPKruskal:
		return dialect{parse: p.request}
	case streamSNAP:
		return dialect{p.snap, true, true}
	case streamSocioPatterns:
		return dialect{p.contact, true, true}
	}
	p.konect = konect.ParseHeader(firstRow)
	return dialect{p.konectRow, true, !p.konect.Dynamic}
}

// rowParser has a method for the rows of each dialect.
type rowParser struct {
	opts      *text.Options
	times     *times.Column
	konect    konect.Header
	needsTime bool
	// spelling, unless nil, returns the vertex that a cell names.
	spelling func(cell string) string
}

// event reads U V [W], and then the time if there is a field for it.
func (p rowParser) event(kind model.OpKind, edge, time []text.Field) (e event, err error) {
	var weighted bool
	e.Edge, weighted, err = p.konect.Edge(edge, p.opts)
	if err != nil {
		return e, invalidRow{err}
	}
	if err := doubts.CheckNames(e.Name, p.opts); err != nil {
		return e, invalidRow{err}
	}
	if p.opts.NumericNames {
		e.U, e.V = doubts.NumericName(e.U), doubts.NumericName(e.V)
	}
	if p.spelling != nil {
		e.U, e.V = p.spelling(e.U), p.spelling(e.V)
	}
	if !weighted && kind != model.OpDelete {
		e.W = p.opts.DefaultWeight(e.Name)
	}
	e.Kind = kind
	if len(time) > 0 {
		e.T, err = p.times.Parse(time[0].Text)
		if err != nil {
			return e, invalidRow{fmt.Errorf("time: %w", err)}
		}
	}
	return e, nil
}

// update reads a row of DynGraphLab.
func (p rowParser) update(fields []text.Field, _ float64) (event, error) {
	const form = "1 U V [W] to insert, or 0 U V to delete"
	switch code := fields[0].Text; {
	case len(fields) != 3 && len(fields) != 4:
		return event{}, text.WrongForm(len(fields), form)
	case code == "1":
		return p.event(model.OpAdd, fields[1:], nil)
	case code == "0":
		return p.event(model.OpDelete, fields[1:3], nil)
	}
	return event{}, fmt.Errorf("unknown DynGraphLab update %s; the form is: %s", text.Quote(fields[0].Text), form)
}

// request reads a row of DP_Kruskal.
func (p rowParser) request(fields []text.Field, _ float64) (e event, err error) {
	const form = "1 U V W to insert, 2 U V W to set, 3 U V W to delete, 4 to query, or 5 to end"
	switch code, n := fields[0].Text, len(fields); {
	case len(code) != 1 || code < "1" || code > "5":
		err = fmt.Errorf("unknown DP_Kruskal request %s; the form is: %s", text.Quote(code), form)
	case code >= "4" && n == 4:
		err = text.Advise(text.WrongForm(n, form), "if the rows are U V W TIME, give --ops-format snap")
	case code >= "4" && n != 1, code < "4" && n != 4 && (n != 3 || code == "2"):
		err = text.WrongForm(len(fields), form)
	case code == "1":
		e, err = p.event(model.OpAdd, fields[1:], nil)
	case code == "2":
		return p.event(model.OpSet, fields[1:], nil)
	case code == "3":
		e, err = p.event(model.OpDelete, fields[1:3], nil)
	case code == "4":
		e.Kind = model.OpWeight
	default:
		return e, errLastRequest
	}
	e.query = true // the format answers every request with the weight, except one to set
	return e, err
}

func (p rowParser) snap(fields []text.Field, _ float64) (event, error) {
	last := len(fields) - 1
	if last != 2 && last != 3 {
		return event{}, text.WrongForm(len(fields), "U V [W] TIME")
	}
	return p.event(model.OpAdd, fields[:last], fields[last:])
}

// contact reads a row of SocioPatterns.
func (p rowParser) contact(fields []text.Field, _ float64) (event, error) {
	if len(fields) < 3 {
		return event{}, text.WrongForm(len(fields), "TIME U V, and then anything")
	}
	return p.event(model.OpAdd, fields[1:3], fields[:1])
}

func (p rowParser) konectRow(fields []text.Field, now float64) (e event, err error) {
	switch n := len(fields); {
	case n < 2 || n > 4:
		return e, text.WrongForm(len(fields), konect.Form)
	case n < 4 && p.needsTime:
		return e, errors.New("--expire needs a time in the fourth field of each row")
	}
	kind, edge, time := model.OpAdd, fields[:min(3, len(fields))], fields[min(3, len(fields)):]
	if p.konect.Dynamic && len(edge) == 3 {
		switch sign := edge[2].Text; sign {
		case "-1":
			kind = model.OpDelete
		case "1", "+1":
		default:
			return e, fmt.Errorf("%s is neither +1 to insert nor -1 to delete", text.Quote(sign))
		}
		edge = edge[:2]
	}
	e, err = p.event(kind, edge, time)
	if len(time) == 0 {
		e.T = now
	}
	return e, err
}

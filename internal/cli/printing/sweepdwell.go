package printing

import "github.com/kinetic-mst/kmst"

// Dwells prints the dwell times of a sweep over a graph of so many edges. Any edge that is not in
// the list was never in the forest. In JSON, the end record will count those that were in it always and never.
func (p *Printer) Dwells(dwells []Dwell, edges int) error {
	if _, isJSON := p.style.(jsonStyle); !isJSON {
		return p.Print(func(dst []byte) []byte { return AppendDwellText(dst, dwells) }, 0)
	}
	counted := dwellEndStyle{never: edges}
	for _, d := range dwells {
		if d.Share == 1 {
			counted.always++
		}
		if d.Share > 0 {
			counted.never--
		}
		if err := p.Print(func(dst []byte) []byte { return AppendDwellJSON(dst, d) }, 0); err != nil {
			return err
		}
	}
	p.style = counted
	return nil
}

// dwellEndStyle is JSON whose end record has two more fields.
type dwellEndStyle struct {
	jsonStyle
	always, never int
}

func (d dwellEndStyle) end(dst []byte, s kmst.Summary) []byte {
	return openEnd(dst, s).Count("always", d.always).Count("never", d.never).Close()
}

package graphcmd

import "testing"

func TestSpans(t *testing.T) {
	for text, want := range map[string]float64{"90": 90, "0.5": 0.5, "1m30s": 90, "1.5d": 129600, "0": 0, "-1h": 0, "soon": 0, "1e308d": 0} {
		var span float64
		if err := (spanFlag{&span, new(bool)}).Set(text); (err == nil) != (want > 0) || err == nil && span != want {
			t.Errorf("%q gives %v and %v, want %v", text, span, err, want)
		}
	}
}

package globe

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestArcsMatchTheHaversineFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const radians = math.Pi / 180
	for range 5000 {
		lat, lon := random.Float64()*180-90, random.Float64()*720-360
		reach := math.Pow(10, -4*random.Float64())
		lat2, lon2 := lat*(1-2*reach*random.Float64()), lon+180*reach*random.Float64()
		p, q := Point(lat, lon), Point(lat2, lon2)
		chord := math.Hypot(math.Hypot(p[0]-q[0], p[1]-q[1]), p[2]-q[2])

		up, across := math.Sin((lat2-lat)*radians/2), math.Sin((lon2-lon)*radians/2)
		want := 2 * Radius * math.Asin(math.Sqrt(up*up+math.Cos(lat*radians)*math.Cos(lat2*radians)*across*across))
		if got := Arc(chord); math.Abs(got-want) > 1e-8+1e-12*want {
			t.Fatalf("from %v,%v to %v,%v: got %v m, want %v", lat, lon, lat2, lon2, got, want)
		}
		if back := Chord(Arc(chord)); math.Abs(back-chord) > 1e-14*chord {
			t.Fatalf("the chord %v comes back as %v", chord, back)
		}
		if gotLat, gotLon := Degrees(p); math.Abs(gotLat-lat) > 1e-12 || math.Abs(math.Remainder(gotLon-lon, 360)) > 1e-12 {
			t.Fatalf("%v,%v comes back as %v,%v", lat, lon, gotLat, gotLon)
		}
	}
}

func TestOnePlaceIsOnePoint(t *testing.T) {
	for _, c := range [][4]float64{{90, 10, 90, -75}, {-90, 0, -90, 33}, {12, 180, 12, -180}, {5, 350, 5, -10}} {
		if p, q := Point(c[0], c[1]), Point(c[2], c[3]); p != q {
			t.Errorf("%v gives %v and %v", c, p, q)
		}
	}
}

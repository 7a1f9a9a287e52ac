package job

import "math"

// Arcs give figures, and never decide which edges are in a forest, so they work in floats. Each product
// that feeds a sum is converted or fused by hand, so that all processors give the same bits.

// fraction is how far t is on the way from T0 to T1.
func (a Arc) fraction(t float64) float64 {
	if span := a.T1 - a.T0; !math.IsInf(span, 1) {
		return (t - a.T0) / span
	}
	return HalfSpan(a.T0, t) / HalfSpan(a.T0, a.T1)
}

// HalfSpan is half of the time from t0 to t1, which unlike the whole is always finite.
func HalfSpan(t0, t1 float64) float64 { return float64(t1/2) - float64(t0/2) }

// mix is the number a fraction u of the way from x to y.
func mix(x, y, u float64) float64 {
	if x == y {
		return x
	}
	return float64((1-u)*x) + float64(u*y)
}

// at is the length at a time from T0 to T1.
func (a Arc) at(t float64) float64 {
	switch {
	case t == a.T0:
		return a.First
	case t == a.T1:
		return a.Last
	case a.Travel == 0:
		return mix(a.First, a.Last, a.fraction(t))
	}
	unit := max(a.First, a.Last, a.Travel)
	return min(unit*math.Sqrt(max(a.squares(unit).at(a.fraction(t)), 0)), a.Most())
}

// part is the arc between two of its times.
func (a Arc) part(t0, t1 float64) Arc {
	return Arc{t0, t1, a.at(t0), a.at(t1), a.Travel * (a.fraction(t1) - a.fraction(t0))}
}

// Most is the greatest length. An arc is convex, so that is at an end.
func (a Arc) Most() float64 { return max(a.First, a.Last) }

// Least is at most the least length, since a distance falls no faster than the objects travel.
func (a Arc) Least() float64 {
	if a.Travel == 0 {
		return min(a.First, a.Last)
	}
	return min(a.First, a.Last, HalfSpan(a.Travel, a.First)+float64(a.Last/2))
}

// Within is the share of the arc's time in which the length is at most limit.
func (a Arc) Within(limit float64) float64 {
	switch {
	case limit >= a.Most():
		return 1
	case limit <= a.Least():
		return 0
	case a.Travel == 0:
		return min(HalfSpan(a.Least(), limit)/max(HalfSpan(a.Least(), a.Most()), math.SmallestNonzeroFloat64), 1)
	case limit < 0:
		return 0
	}
	unit := max(a.First, a.Last, a.Travel)
	level := float64((limit / unit) * (limit / unit))
	excess := a.squares(unit).minus(parabola{level, level, 0})
	low, high := excess.roots()
	if math.IsNaN(low) {
		return 0
	}
	return max(min(high, 1)-max(low, 0), 0)
}

// squares is the square of a hyperbola's length, in some unit.
func (a Arc) squares(unit float64) parabola {
	first, last, travel := a.First/unit, a.Last/unit, a.Travel/unit
	return parabola{float64(first * first), float64(last * last), float64(travel * travel)}
}

// parabola is (1−u)·first + u·last − u(1−u)·sag.
type parabola struct{ first, last, sag float64 }

func (p parabola) at(u float64) float64 {
	return mix(p.first, p.last, u) - float64(u*(1-u)*p.sag)
}

func (p parabola) minus(q parabola) parabola {
	return parabola{p.first - q.first, p.last - q.last, p.sag - q.sag}
}

// roots returns its zeros in order, or NaN twice. A line is taken to have a second one at the infinity where it is negative.
func (p parabola) roots() (low, high float64) {
	slope := p.last - p.first - p.sag
	if p.sag == 0 {
		root, far := -p.first/slope, math.Copysign(math.Inf(1), -slope)
		return min(root, far), max(root, far)
	}
	// This form of the usual formula subtracts no two numbers that are close.
	q := -(slope + math.Copysign(math.Sqrt(float64(slope*slope)-float64(4*p.sag*p.first)), slope)) / 2
	one, other := q/p.sag, p.first/q
	return min(one, other), max(one, other)
}

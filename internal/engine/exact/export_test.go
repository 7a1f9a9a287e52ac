package exact

// CarryAfter brings forward the carry that otherwise takes a billion terms to reach.
func (s *Sum) CarryAfter(terms int) { s.terms = termsPerCarry - terms }

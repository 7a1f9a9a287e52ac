package text

import (
	"math/rand/v2"

	"github.com/kinetic-mst/kmst/internal/model"
)

// DefaultWeight is the weight of an edge that has none: 1, or a uniform draw from
// (0, 1]. The draw depends on the seed and the pair alone, so an edge that is listed
// both ways, inserted again or met in another file is still the same edge.
func (o *Options) DefaultWeight(n model.Name) float64 {
	if o.RandomWeights == nil {
		return 1
	}
	var source rand.PCG
	source.Seed(*o.RandomWeights, hashName(hashName(fnvOffset, min(n.U, n.V)), max(n.U, n.V)))
	source.Uint64() // the first draws of nearby seeds are alike
	return float64(source.Uint64()>>11+1) / (1 << 53)
}

const fnvOffset, fnvPrime = 14695981039346656037, 1099511628211

// hashName continues an FNV-1a hash with a name, and a byte that no name has.
func hashName(h uint64, name string) uint64 {
	for i := range len(name) {
		h = (h ^ uint64(name[i])) * fnvPrime
	}
	return (h ^ notUTF8) * fnvPrime
}
